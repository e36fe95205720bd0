"""The card in a browser, with the views that a user with few permissions is fed."""

from playwright.sync_api import expect
import pytest

# The frontend has no way to give a user a policy, so the card gets a connection of its own.
ADD_CARD = """() => {
  const card = Object.assign(document.createElement("etek-led-card"), { id: "guest" });
  card.setConfig({ entry_id: "any" });
  const connection = {
    addEventListener() {},
    removeEventListener() {},
    subscribeMessage: async (send) => ((window.feed = send), async () => {}),
  };
  card.hass = { ...document.querySelector("home-assistant").hass, connection, user: {} };
  document.body.prepend(card);
}"""
PART = {"name": "Hall", "model": "", "virtual": False, "breakable": False, "restricted": True}
LIVE = {"powered": True, "error": None}
LAMP = {"name": "Lamp", "entity_id": "light.lamp", "channels": "w", "outputs": [2]}
DISPLAY = {"entity_id": None, "colons": [], "matrix": [], "keys": [], "keys_a_row": 2}
DIGITS = [[[1, segment] for segment in range(1, 8)]]


@pytest.fixture
def card(open_screen):
    screen = open_screen()
    expect(screen.card("ET6038")).to_be_visible()
    screen.page.evaluate(ADD_CARD)
    return screen.page.locator("#guest ha-card")


def feed(card, layout, **frame):
    card.page.evaluate("update => window.feed(update)", {"layout": layout, "frame": LIVE | frame})


def test_what_is_hidden_leaves_the_card(card):
    chip = PART | {"outputs": [1, 2, 3], "subentry_ids": ["a"], "lights": [LAMP]}
    feed(card, chip, levels=[0, 1, 0])
    expect(card).to_contain_text("partly hidden from you")
    expect(card.get_by_role("button")).to_have_accessible_name("Lamp, lit, OUT 2")

    feed(card, chip | {"subentry_ids": [], "lights": []}, levels=[0, 0, 0], current_ma=3)
    expect(card).to_have_text("Hallpartly hidden from you≈ 3.0 mA")

    whole = LAMP | {"name": "Strip", "outputs": [1]}
    feed(card, PART | {"joined": {"whole": whole, "members": []}}, levels=[1], away=[], alerts={})
    expect(card.get_by_role("button")).to_have_accessible_name("Strip, lit, Pixels: 1")

    feed(card, PART | {"display": DISPLAY | {"digits": DIGITS, "indicators": []}}, lit=[])
    expect(card.locator(".screen path")).to_have_count(7)

    feed(card, PART | {"name": ""}, error={"key": "unauthorized", "placeholders": None})
    expect(card).to_have_text("Etek LED driverYou have no permission to see this.")

    reloading = {key: value for key, value in PART.items() if key != "restricted"}
    feed(card, reloading, error={"key": "stopped", "placeholders": None})
    expect(card).to_contain_text("HallUnavailable. The chip is not being driven")
