"""Tests of the repository itself: the package, the manual, the blueprints and publishing."""
