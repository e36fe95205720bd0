"""What a light looks like at a moment, as currents."""
