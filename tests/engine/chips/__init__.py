"""Tests of the I2C chips' drivers."""
