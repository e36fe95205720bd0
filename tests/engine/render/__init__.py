"""Tests of how colors, fades and effects become currents."""
