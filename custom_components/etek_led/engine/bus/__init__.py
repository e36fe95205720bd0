"""The buses: how bytes reach a chip.

Start with i2c.py and three_wire.py, the two interfaces that drivers use. The other files implement
them on Linux, and remote/ on an ESPHome device.
"""
