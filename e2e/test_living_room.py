"""The card as a household uses it: one light or display, at any size, with its alerts."""

import re

from playwright.sync_api import expect
import pytest

from .support import until
from .test_card import tile

ROOM, PHONE = "etek-board/living-room", {"width": 390, "height": 844}
TRIALS = "etek-trials"
SMALLEST = {"grid_options": {"columns": 6, "rows": 2}}
FITS = """card => {
  const [own, cell] = [card, card.getRootNode().host.closest(".card") ?? card].map(
    (element) => element.getBoundingClientRect());
  const scrolls = getComputedStyle(card).overflowY === "auto" && !card.querySelector(".entity");
  return own.bottom <= cell.bottom && own.right <= cell.right
    && card.scrollWidth <= card.clientWidth && (scrolls || card.scrollHeight <= card.clientHeight);
}"""


def card_of(**options):
    return {"type": "custom:etek-led-card", **options}


def face(screen, name):
    return screen.page.locator("etek-led-card .face").filter(has_text=name)


def badge(screen, name):
    return screen.page.get_by_role("button", name=f"Alerts on {name}:")


def pixel_rows(picture):
    """Return how many heights a light's pixels are drawn at."""
    return len({round(pixel.bounding_box()["y"]) for pixel in picture.locator(".pixel").all()})


def assert_all_fit(screen, count):
    cards = screen.page.locator("etek-led-card ha-card")
    expect(cards).to_have_count(count)
    until(lambda: all(card.evaluate(FITS) for card in cards.all()))


@pytest.fixture(scope="module")
def save_views(demo):
    """Return a function that replaces the views of a dashboard for trials."""
    demo.command("lovelace/dashboards/create", url_path=TRIALS, title="Trials")
    return lambda *views: demo.command(
        "lovelace/config/save", url_path=TRIALS, config={"views": views}
    )


def test_the_living_room(demo, open_screen):
    screen = open_screen(ROOM, width=1100, height=520)
    page, desk = screen.page, face(screen, "Desk")
    expect(desk.locator(".pixel")).to_have_css("color", re.compile(r"rgb\(255, \d+, 0"))
    expect(face(screen, "Clock")).to_have_accessible_name(re.compile(r"Display: \d\d:\d\d"))
    expect(face(screen, "Alarm").locator(".pixel")).to_have_css("color", "rgb(255, 0, 0)")
    demo.action("script.tea")
    expect(badge(screen, "Tea")).to_be_visible()
    expect(page.locator("etek-led-card").locator(".pin, .key, .controls, .current")).to_have_count(
        0
    )
    expect(face(screen, "Tea").locator("rect.pixel")).to_have_count(4)
    assert_all_fit(screen, 6)
    screen.shoot("living-room", page.locator("hui-sections-view"))

    page.set_viewport_size(PHONE)
    assert_all_fit(screen, 6)
    screen.shoot("living-room-phone")
    page.get_by_role("button", name="Turn Desk on or off").click()
    expect(desk).to_have_accessible_name("Desk, Off")
    expect(desk.locator(".pixel")).to_have_css("color", "rgba(0, 0, 0, 0)")
    desk.click()
    expect(page.locator("ha-more-info-dialog").get_by_text("Desk").first).to_be_visible()
    page.keyboard.press("Escape")

    demo.command("etek_led/virtual/power", entry_id=demo.entries()["ET6220"], on=False)
    expect(face(screen, "Clock")).to_have_accessible_name("Clock, Unavailable")
    demo.command("etek_led/virtual/power", entry_id=demo.entries()["ET6220"], on=True)
    expect(face(screen, "Alarm")).to_have_accessible_name("Alarm, On")


def test_alerts_are_listed_and_dismissed(demo, open_screen):
    blink = {"color": "orange", "effect": "blink"}
    demo.action("etek_led.show_alert", entity_id="light.desk", **blink, duration=600)
    demo.action("etek_led.show_text", entity_id="text.et6220_text", text="<b>HI", duration=4000)
    demo.action("etek_led.show_alert", entity_id="light.alarm", effect="blink", duration=90_000)
    demo.action("script.tea")
    screen = open_screen(ROOM, **PHONE)
    page, dialog = screen.page, screen.page.locator("etek-led-card dialog")
    rows = dialog.get_by_role("listitem")

    badge(screen, "Desk").press("Enter")
    expect(rows).to_have_text(re.compile(r"orange, blinking(10|9):\d\d leftDismiss"))
    expect(rows).not_to_have_text(rows.text_content())
    expect(rows.get_by_role("button")).to_be_in_viewport(ratio=1)
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(dialog).to_have_count(0)
    expect(face(screen, "Desk")).to_be_focused()
    assert demo.state("light.desk")["attributes"]["alerts"] == []

    badge(screen, "Ring").click()
    expect(rows).to_have_count(3)
    expect(rows.filter(has_text="Washer")).to_contain_text("blue, spinning")
    screen.shoot("alert-list")
    dialog.get_by_role("button", name="Dismiss Washer").click()
    expect(rows).to_have_count(2)
    assert demo.state("light.ring")["attributes"]["dismissed_alerts"] == ["automation.washer"]
    page.keyboard.press("Escape")
    expect(badge(screen, "Ring")).to_be_focused()

    for name, row in (
        ("Tea", r"^Count down the teacounting down · \d:\d\d left"),
        ("Alarm", r"^blinking1 d (01:00|00:5\d):\d\d left"),
        ("Clock", r"^“<b>HI”1:0\d:\d\d left"),
    ):
        badge(screen, name).click()
        expect(rows).to_have_text(re.compile(row))
        rows.get_by_role("button").click()
        expect(badge(screen, name)).to_be_hidden()
        expect(dialog).to_have_count(0)


def test_sizes_bars_actions_and_wrong_entities(demo, open_screen, save_views):
    entries = demo.entries()
    actions = {
        "tap_action": {"action": "toggle"},
        "hold_action": {"action": "navigate", "navigation_path": f"/{TRIALS}/1"},
        "double_tap_action": {"action": "perform-action", "perform_action": "script.doorbell"},
    }
    narrow = {"grid_options": {"columns": 6, "min_columns": 6, "rows": 4}}
    cards = [
        card_of(entry_id=entries["ET6038"], bars=["light.ring"], grid_options={"rows": 4}),
        card_of(entity="light.ring", title="Straight", bar=True, **SMALLEST),
        card_of(entity="light.ring", title="Round, with a very long name", **SMALLEST),
        card_of(entity="text.et6220_text", **SMALLEST),
        card_of(entity="light.shelf", **actions, **SMALLEST),
        card_of(entity="light.gone", **SMALLEST),
        card_of(entity="timer.tea", **SMALLEST),
        *(card_of(entry_id=entries[name], **narrow) for name in ("ET6034A", "ET6220")),
    ]
    save_views({"type": "sections", "sections": [{"cards": cards}]}, {"cards": cards})
    screen = open_screen(TRIALS, width=390, height=1100, color_scheme="dark")
    page, board = screen.page, screen.card("ET6038")
    expect(page.get_by_text("light.gone was not found")).to_be_visible()
    expect(page.get_by_text("timer.tea is not a light or a display")).to_be_visible()
    pictures = (tile(screen, "ET6038", "Ring"), face(screen, "Straight"), face(screen, "Round"))
    until(lambda: list(map(pixel_rows, pictures)) == [1, 1, 5])
    expect(screen.card("ET6220")).to_be_visible()
    assert_all_fit(screen, len(cards))
    screen.shoot("sizes")
    board.get_by_role("button", name="Cut power").focus()
    expect(board.get_by_role("button", name="Cut power")).to_be_in_viewport(ratio=1)
    board.get_by_role("button", name="Calibrate").click()
    board.get_by_role("slider", name="Try it at").focus()
    expect(board.get_by_role("img", name="Preview")).to_be_in_viewport(ratio=1)
    screen.shoot("calibration-in-four-rows", board)
    screen.click("Cancel")

    shelf = face(screen, "Shelf")
    shelf.click()
    expect(shelf).to_have_accessible_name("Shelf, Off")
    shelf.dblclick()
    until(lambda: demo.state("script.doorbell")["attributes"]["last_triggered"])
    shelf.hover()
    page.mouse.down()
    expect(page.locator("hui-masonry-view")).to_be_visible()
    page.mouse.up()
    assert demo.state("light.shelf")["state"] == "off"

    page.set_viewport_size({"width": 1400, "height": 1100})
    expect(face(screen, "Round")).to_be_visible()
    assert_all_fit(screen, len(cards))
    until(lambda: face(screen, "Round").locator("svg").bounding_box()["height"] > 100)
    assert board.locator("ha-card").evaluate("card => card.scrollHeight <= card.clientHeight")
    screen.shoot("masonry")


def test_the_picker_suggests_it_and_the_editor_makes_it_a_bar(demo, open_screen, save_views):
    save_views({"type": "sections", "sections": [{"type": "grid", "cards": []}]})
    screen = open_screen(f"{TRIALS}/0?edit=1")
    page = screen.page
    page.get_by_role("button", name="Add card").first.click()
    picker = page.locator("hui-suggestion-picker")
    picker.locator("input").first.fill("light.ring")
    picker.get_by_text("Ring", exact=True).first.click()
    suggested = picker.locator("hui-suggestion-card").filter(has_text="Etek LED driver")
    expect(suggested.locator(".pixel")).to_have_count(8)
    screen.shoot("suggestion")
    suggested.click()
    page.locator("hui-card-edit-mode").click()
    editor = page.locator("hui-dialog-edit-card")
    editor.locator("ha-switch").filter(has_text="Draw as a bar").click()
    expect(editor.locator("rect.pixel")).to_have_count(8)
    editor.get_by_text("Interactions").click()
    screen.shoot("entity-editor")
    screen.click("Save")
    expect(editor.locator("rect.pixel")).to_have_count(0)
    (view,) = demo.command("lovelace/config", url_path=TRIALS)["views"]
    assert view["sections"][0]["cards"] == [card_of(entity="light.ring", bar=True)]


def test_the_blueprints_have_arrived(open_screen):
    screen = open_screen("config/blueprint/dashboard", **PHONE)
    expect(screen.page.get_by_text("Etek: ")).to_have_count(4)
    screen.shoot("blueprints")


def test_a_chinese_member_of_the_household_sees_no_bench(demo, open_screen):
    """Keep this last: with a second user, logging in takes a click."""
    demo.action("etek_led.show_alert", entity_id="light.alarm", effect="blink")
    demo.action("etek_led.show_alert", entity_id="light.desk", color="orange", effect="blink")
    demo.action("etek_led.show_text", entity_id="text.et6220_text", text="door", alert_id="door")
    demo.command("config/auth/create", name="Guest", group_ids=["system-users"])
    screen = open_screen(width=390, height=2000, locale="zh-CN")
    page = screen.page
    page.get_by_text("Guest").last.click()
    page.get_by_role("button", name="登录").click()
    for name in ("Alarm", "ET6220", "Desk"):
        expect(page.get_by_role("button", name=f"{name}的提醒")).to_be_visible()
    expect(page.locator("etek-led-card").locator(".pin, .key, .controls")).to_have_count(0)
    screen.shoot("household")
    page.get_by_role("button", name="Desk的提醒").click()
    page.get_by_role("button", name=re.compile("^消除橙色.闪烁$")).click()
    until(lambda: demo.state("light.desk")["attributes"]["alerts"] == [])
