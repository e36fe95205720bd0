"""Tests of the ways to a chip on this computer: I2C adapters, SPI and GPIO lines."""
