"""Tests of how the blueprints arrive."""
