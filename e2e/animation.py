"""Films the card for the README. scripts/pictures runs this."""

from io import BytesIO
import time

from PIL import Image
from playwright.sync_api import expect

from .support import SCREENSHOTS
from .test_card import tile

FRAME_MS = 100
PATH = "etek-film"


def test_film_the_card(demo, open_screen):
    entries, look = demo.entries(), {"hide_outputs": True, "hide_controls": True}
    cards = [
        {"type": "custom:etek-led-card", "entry_id": entries[name], **look}
        for name in ("ET6038", "ET6220")
    ]
    view = {"type": "panel", "cards": [{"type": "horizontal-stack", "cards": cards}]}
    demo.command("lovelace/dashboards/create", url_path=PATH, title="Film")
    demo.command("lovelace/config/save", url_path=PATH, config={"views": [view]})
    screen, frames = open_screen(PATH, width=820, color_scheme="dark"), []
    expect(tile(screen, "ET6038", "Ring")).to_be_visible()
    screen.page.wait_for_timeout(1000)
    clip = screen.page.locator("hui-horizontal-stack-card").bounding_box() | {"height": 314}

    def film(seconds):
        for _ in range(round(seconds * 1000 / FRAME_MS)):
            ends = time.monotonic() + FRAME_MS / 1000
            frames.append(Image.open(BytesIO(screen.page.screenshot(clip=clip))).convert("RGB"))
            time.sleep(max(0, ends - time.monotonic()))

    film(2)
    demo.action("button.press", entity_id="button.et6038_dismiss_alerts")
    demo.action("light.turn_on", entity_id="light.ring", brightness=255)
    film(1.5)
    demo.action("etek_led.show_alert", entity_id="light.ring", color="orange", effect="blink")
    demo.action("etek_led.show_text", entity_id="text.et6220_text", text="door", duration=60)
    film(2)
    demo.action("etek_led.clear_alert", entity_id="light.ring")
    for percent in range(0, 101, 5):
        demo.action(
            "etek_led.show_progress", entity_id="light.ring", progress=percent, rgb_color="lime"
        )
        demo.action("etek_led.show_text", entity_id="text.et6220_text", text=f"{percent:4}")
        film(0.1)
    screen.card("ET6220").get_by_role("button", name="Key 1").click()
    film(1.5)
    assert demo.state("light.desk")["state"] == "off"
    assert len({frame.tobytes() for frame in frames}) > len(frames) / 3
    first, *rest = frames
    first.save(SCREENSHOTS / "card.gif", append_images=rest, duration=FRAME_MS, loop=0)
