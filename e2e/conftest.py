"""The demo, started by its own command, and a browser that looks at it."""

import subprocess

from playwright.sync_api import sync_playwright
import pytest

from demo.instance import ROOT, Instance
from tests.support.tools import needs

from .support import Screen, assert_clean_log, free_port


@pytest.fixture(scope="module")
def config_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("demo")


@pytest.fixture(scope="module")
def demo(config_folder):
    instance = Instance(config_folder, free_port())
    command = [ROOT / "scripts/demo", "--port", str(instance.port), "--config", instance.folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert any(f"Ready: {instance.url}" in line for line in process.stdout)
            instance.log_in()
            yield instance
        finally:
            process.terminate()
            process.communicate()
    assert_clean_log(instance.log)


@pytest.fixture(scope="session")
def browser():
    path = needs("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def open_screen(browser, demo, request):
    """Return a function that opens a page. None may end with an error of ours in its console."""
    screens = []

    def open_screen(path="etek-board", **look):
        screens.append(Screen(browser, f"{demo.url}/{path}", **look))
        return screens[-1]

    yield open_screen
    for screen in screens:
        if not screen.page.is_closed():
            screen.shoot(f"last/{request.node.name}")
        screen.page.context.close()
    assert not [error for screen in screens for error in screen.errors]


@pytest.fixture
def screen(open_screen):
    """Return the integration's page, tall enough for its longest form."""
    return open_screen("config/integrations/integration/etek_led", width=1000, height=1900)
