"""The wires: how bytes reach a chip."""
