"""Tests of the actions: what they take, and which targets they reach."""
