"""What a light or a display shows at a moment. Nothing here does any I/O.

Start with light.py, a light's hardware and target, and renderer.py, which turns them into currents.
effects.py lists the effects. font.py, readout.py and scroller.py serve the displays.
"""
