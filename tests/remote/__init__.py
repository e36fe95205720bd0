"""Chips on an ESPHome device."""
