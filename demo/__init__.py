"""A real Home Assistant with the virtual board, for trying the integration and for testing it."""
