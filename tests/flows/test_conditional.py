"""A light's form where core has conditional fields. The browser tests show it on such a core."""

import pytest

from tests.support.conditions import in_sight


@pytest.fixture
async def form(hass, bare_chip, monkeypatch):
    monkeypatch.setattr("custom_components.etek_led.flows.light.HAS_CONDITIONS", True)
    manager = hass.config_entries.subentries
    return await manager.async_init((bare_chip.entry_id, "light"), context={"source": "user"})


COLORS = {"color_order", "balance_red", "balance_green", "balance_blue", "keep_hue"}
WHITES = {"warm_kelvin", "cold_kelvin", "balance_white", "keep_hue"}


@pytest.mark.parametrize(
    ("kind", "used"),
    [
        ("mono", {"balance_white"}),
        ("cct", WHITES),
        ("rgb", COLORS),
        ("rgbw", COLORS | {"balance_white"}),
        ("rgbww", COLORS | WHITES),
    ],
)
async def test_only_what_a_kind_uses_is_shown(form, kind, used):
    assert sorted(key for key in in_sight(form, kind=kind) if key in COLORS | WHITES) == sorted(
        used
    )


@pytest.mark.parametrize(
    "sections",
    [
        {"dimming": {"keep_hue": False}, "balance": {"balance_red": 9, "balance_white": "50 %"}},
        {
            "mixing": {"keep_hue": False},
            "balance": {"balance_red": 9},
            "white_level": {"balance_white": 50},
        },
    ],
)
async def test_every_answer_is_taken(hass, form, sections):
    answers = {"kind": "mono", "color_order": "grb", "whites": {"warm_kelvin": 2000}} | sections
    data = (await hass.config_entries.subentries.async_configure(form["flow_id"], answers))["data"]
    keys = ("color_order", "warm_kelvin", "keep_hue", "balance_red", "balance_white")
    assert [data[key] for key in keys] == ["grb", 2000, False, 9, 50]


async def test_a_mistake_stays_in_sight_whatever_the_kind(hass, form):
    answers = {"kind": "cct", "outputs": "1-2", "whites": {"warm_kelvin": "hot"}}
    form = await hass.config_entries.subentries.async_configure(form["flow_id"], answers)
    assert (form["errors"], "warm_kelvin" in in_sight(form, kind="mono")) == (
        {"base": "not_a_number"},
        True,
    )


async def test_a_narrowed_form_keeps_the_kinds_conditions(hass, form, monkeypatch):
    monkeypatch.setattr("custom_components.etek_led.flows.conditional.HAS_CONDITIONS", True)
    answers = {"dimming": {"gamma": 9}}
    form = await hass.config_entries.subentries.async_configure(form["flow_id"], answers)
    assert in_sight(form, kind="rgb", show_all=False) == ["gamma", "show_all"]
    shown = ["color_order" in in_sight(form, kind=kind, show_all=True) for kind in ("rgb", "mono")]
    assert shown == [True, False]
