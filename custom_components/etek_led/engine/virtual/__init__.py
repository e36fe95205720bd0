"""The virtual board: simulated chips, for trying and testing without hardware.

Start with board.py, its I2C bus. The models decode bytes by the datasheets and share no code with
the drivers, so that a driver's mistake cannot cancel itself out.
"""
