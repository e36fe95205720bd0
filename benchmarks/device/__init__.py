"""Measures real firmware behind core's real ESPHome integration, with a relay between them."""
