"""Tests of an I2C chip's lights: their alerts, count-downs, scenes and faults."""
