"""Looking at Home Assistant from outside."""

import re
import socket
import time

from playwright.sync_api import expect

from demo.instance import HOST, ROOT

SCREENSHOTS = ROOT / ".tools/screenshots"

_ALL_TEXT = """function read(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.data;
  if (["STYLE", "CODE"].includes(node.nodeName)) return "";
  return [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes].map(read).join(" ");
}"""

expect.set_options(timeout=30_000)


def free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def until(condition):
    """Wait for something to become true, and return it."""
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline, "It did not happen"
        time.sleep(0.1)
    return result


def assert_clean_log(path, outages="is unavailable: no (answer|reply)"):
    """Check that nothing about us was logged as a problem, but for chips that tests took away."""
    records = re.split(r"\n(?=\d{4}-\d\d-\d\d )", path.read_text())
    complaints = re.compile(r"etek|blocking call|deprecat|automation", re.IGNORECASE)
    expected = re.compile(f"We found a custom integration|{outages}")
    problems = [record for record in records if re.search(" (WARNING|ERROR|CRITICAL) ", record)]
    assert not [one for one in problems if complaints.search(one) and not expected.search(one)]


class Screen:
    """A page that cannot leave this computer."""

    def __init__(self, browser, url, width=1400, height=900, **look):
        context = browser.new_context(viewport={"width": width, "height": height}, **look)
        context.route(lambda to: not to.startswith(f"http://{HOST}:"), lambda route: route.abort())
        self.page, self.errors = context.new_page(), []
        self.page.on("pageerror", lambda error: self._note(f"{error.message} {error.stack}"))
        self.page.on(
            "console", lambda m: m.type == "error" and self._note(f"{m.text} {m.location['url']}")
        )
        self.page.goto(url)

    def _note(self, error):
        if "etek" in error.replace("etek-board", ""):
            self.errors.append(error)

    def card(self, title):
        heading = self.page.get_by_role("heading", name=title, exact=True)
        return self.page.locator("etek-led-card").filter(has=heading)

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).last.click()

    def box(self, label):
        name = re.compile(rf"^{label}\b")
        boxes = (self.page.get_by_role(role, name=name) for role in ("textbox", "spinbutton"))
        return next(boxes).or_(next(boxes)).last

    def fill(self, label, text):
        box = self.box(label)
        # A list that is still closing takes the focus back.
        until(lambda: box.fill(text) or box.input_value() == text)

    def type(self, label, text):
        """Replace what a box holds, one key at a time."""
        box = self.box(label)
        box.click()
        box.press("Control+a")
        box.press_sequentially(text, delay=20)

    def search(self, text):
        """Type into the picker that is opening. Keys that come before its focus are shortcuts."""
        box = self.page.locator("ha-picker-combo-box input").last
        box.click()
        expect(box).to_be_focused()
        box.press_sequentially(text, delay=20)

    def shoot(self, name, part=None):
        self.page.wait_for_timeout(600)  # Dialogs and sections slide into place.
        (part or self.page).screenshot(path=SCREENSHOTS / f"{name}.png")

    def form(self, name, title):
        """Wait for a form, unfold it, check it for untranslated keys, and take its picture."""
        dialog = self.page.locator("dialog-data-entry-flow")
        expect(dialog.get_by_text(title).first).to_be_visible()
        self.page.wait_for_timeout(300)
        for section in dialog.locator("ha-expansion-panel:not([expanded]) #summary").all()[::-1]:
            section.click()
        self.shoot(f"form-{name}", dialog.locator("dialog").first)
        assert not re.findall(r"\w+_\w+|\{\w+\}|Translation Error", dialog.evaluate(_ALL_TEXT))

    def row(self, title):
        return self.page.locator("ha-config-entry-row").filter(has_text=title)

    def start(self, way):
        self.click("Add device")
        self.form("menu", "Add an Etek chip")
        self.page.get_by_text(way).click()

    def start_display(self, transport):
        self.start("Connect an ET6220 display")
        self.form("et6220", "It is not I2C")
        self.page.locator("dialog-data-entry-flow ha-select").click()
        self.page.locator("ha-dropdown-item").filter(has_text=transport).click()
        self.click("Submit")
        expect(self.page.get_by_text("It is not I2C")).to_be_hidden()

    def choose_bus(self, label):
        self.page.locator("dialog-data-entry-flow ha-picker-field").first.click()
        self.page.get_by_text(label).last.click()
        expect(self.page.locator("ha-picker-combo-box")).to_be_hidden()

    def finish(self):
        last, url = re.compile("^(Finish|Skip and finish|Close)$"), self.page.url
        self.page.get_by_role("button", name=last).last.click()
        expect(self.page.locator("dialog-data-entry-flow dialog")).to_be_hidden()
        self.page.wait_for_timeout(500)
        if "/devices/device/" in self.page.url:  # Finish leads to an entry's only device.
            self.page.goto(url)
