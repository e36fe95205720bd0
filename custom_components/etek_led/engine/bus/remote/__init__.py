"""Buses on another device, which is reached by calls whose answers come later.

Start with i2c.py or wire.py. Each gives a chip's transfers to a sequence.py, which numbers them,
and pipeline.py packs them into calls as protocol.py says. timing.py learns the device's clock.
"""
