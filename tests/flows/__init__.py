"""Tests of the dialogs that add and change chips, lights and displays."""
