"""Tests of chips on an ESPHome device."""
