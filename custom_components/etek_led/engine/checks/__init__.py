"""Tries on a real chip what the drivers assume. The names are those of docs/assumptions.md."""
