"""The integration in the newest Home Assistant: in a browser, installed, and on a real kernel."""

import pytest

pytest.register_assert_rewrite("e2e.support")
