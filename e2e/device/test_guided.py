"""Guided mapping and the board's checks, through the real firmware."""

from e2e.support import until

from .test_home_assistant import FLOWS, demo  # noqa: F401


def test_an_et6038_is_mapped_and_checked(demo, bench):  # noqa: F811
    chip, colors = bench.bus.chips[0x3A], {4: "green", 5: "red", 6: "blue"}
    chip.faults = {output: "open" for output in range(1, 37) if output not in colors}

    def lit():
        return [output for output, ma in enumerate(chip.currents_ma(), 1) if ma]

    flow = f"{FLOWS}/{demo.request('POST', FLOWS, json={'handler': 'etek_led'})['flow_id']}"
    place = {"bus": "esphome:bridge", "address": "3A"}
    for answer in ({"next_step_id": "manual"}, place, {}, {"name": "Hall", "layout": "guided"}):
        demo.request("POST", flow, json=answer)
    for _ in colors:
        (output,) = until(lit)
        demo.request("POST", flow, json={"next_step_id": colors[output]})
    entry = demo.request("POST", flow, json={"next_step_id": "agree"})["result"]
    demo.action("light.turn_on", entity_id="light.hall_rgb_1", rgb_color=[255, 0, 0])
    assert lit() == [5]

    chip.faults[6] = "open"
    demo.action("button.press", entity_id="button.hall_check_this_board")
    found = demo.request("GET", f"/api/diagnostics/config_entry/{entry['entry_id']}")["data"]
    results = {name: one["result"] for name, one in found["board_check"]["results"].items()}
    assert [results[name] for name in ("power_on_read", "fault_duty")] == ["passed"] * 2
    assert ("failed" in results.values(), lit()) == (False, [5])
