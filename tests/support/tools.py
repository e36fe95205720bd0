"""Finds programs that a contributor may lack, and CI must have."""

import os
import shutil

import pytest


def needs(*names):
    """Return the first of these programs that is installed, or skip the test visibly."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
