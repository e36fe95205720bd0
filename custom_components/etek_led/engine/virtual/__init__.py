"""The board without hardware.

The models decode bytes by the datasheets and share no code with the drivers, so that a driver's
mistake cannot cancel itself out.
"""
