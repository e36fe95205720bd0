"""The lights of an I2C chip on the event loop, and the alerts that cover them or a display.

Start with model.py, which is what a light entity calls, and chip_model.py, which turns each change
into a command. chip_lights.py holds one chip's lights, and coordinator.py connects them to the
chip. For alerts, start with alert_model.py. The entities are in ../light.py, and the drawing is in
engine/render/.
"""
