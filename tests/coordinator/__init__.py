"""Tests of an entry's life, from its start through failures to its removal."""
