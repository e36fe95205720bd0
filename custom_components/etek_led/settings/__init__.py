"""What config entries and subentries store, and the engine's objects that are built from it.

Start with entry_type.py, which tells the three types of entry apart. Each has a file: led_chip.py
(with light.py for its subentries), display.py and joined.py. A missing key takes its default, so
a new setting needs no migration. The forms that edit all this are in flows/.
"""

# Releases promise these two names here. The integration imports them from light.py.
from .light import LIGHT_DEFAULTS, fixture_of

__all__ = ["LIGHT_DEFAULTS", "fixture_of"]
