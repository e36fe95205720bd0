"""Patterns, scenes and edits, in the frontend and on the newest Home Assistant."""

from .support import until

RING = "light.ring"


def effect_of(demo):
    return demo.state(RING)["attributes"]["effect"]


def test_a_typed_pattern_and_its_scene(demo, open_screen):
    screen = open_screen("config/tools/action", width=1000)
    screen.page.locator("ha-service-picker ha-picker-field").click()
    screen.search("Set pixels")
    screen.page.locator("ha-picker-combo-box").get_by_text("Set pixels", exact=True).first.click()
    editor = screen.page.locator("ha-selector-object .cm-content")
    screen.click("YAML")
    editor.click()
    screen.page.keyboard.type("red, blue", delay=20)
    screen.shoot("set-pixels")
    screen.click("Add target")
    screen.search(RING)
    screen.page.locator("ha-picker-combo-box").get_by_text("Ring", exact=True).first.click()
    screen.click("Perform action")
    until(lambda: effect_of(demo) == "pixels" + " ff0000 0000ff" * 4)
    demo.action("scene.create", scene_id="stripes", snapshot_entities=[RING])
    editor.click()
    screen.page.keyboard.press("Control+a")
    screen.page.keyboard.type("2-8: off", delay=20)
    screen.click("Perform action")
    until(lambda: effect_of(demo) == "pixels ff0000" + " off" * 7)
    demo.action("scene.turn_on", entity_id="scene.stripes")
    assert effect_of(demo) == "pixels" + " ff0000 0000ff" * 4


def test_other_lights_do_not_notice_one_come_and_go(demo):
    def lights():
        states = demo.request("GET", "/api/states")
        return {s["entity_id"]: s["last_updated"] for s in states if s["entity_id"][:6] == "light."}

    entry_id, before = demo.entries()["ET6038"], lights()
    demo.flow("subentries/flow", [entry_id, "light"], name="Porch", outputs="34-36")
    until(lambda: "light.porch" in lights())
    demo.action("light.turn_on", entity_id="light.porch")
    *_, porch = demo.command("config_entries/subentries/list", entry_id=entry_id)
    demo.command(
        "config_entries/subentries/delete", entry_id=entry_id, subentry_id=porch["subentry_id"]
    )
    until(lambda: "light.porch" not in lights())
    assert lights() == before
