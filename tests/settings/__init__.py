"""Tests that what each release stored still opens."""
