"""Buses on another device, which is reached by calls whose answers come later."""
