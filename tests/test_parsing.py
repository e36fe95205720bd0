"""Parsing of the text that people type."""

from hypothesis import given, strategies as st
import pytest

from custom_components.etek_led.engine.errors import EtekError
from custom_components.etek_led.parsing import format_pins, parse_address, parse_pins

OUTPUTS = range(1, 37)


@pytest.mark.parametrize(
    ("text", "pins"),
    [
        ("1-3", [1, 2, 3]),
        ("1..3", [1, 2, 3]),
        ("OUT6 … OUT4, 1 to 2", [6, 5, 4, 1, 2]),
        ("1\uff5e3", [1, 2, 3]),
        ("3,2,1", [3, 2, 1]),
        ("9-7", [9, 8, 7]),
        ("OUT4; out5; OUT6", [4, 5, 6]),
        ("16 17 18,", [16, 17, 18]),
        (" OUT 1 - OUT 3\t", [1, 2, 3]),
        ("1\u20133, 5\u20146,7\u22128", [1, 2, 3, 5, 6, 7, 8]),
        ("\uff11\uff0d\uff13\uff0c\uff15\u3001\uff16", [1, 2, 3, 5, 6]),
        ("\ufeff01,\u00a002\u200b", [1, 2]),
    ],
)
def test_pins(text, pins):
    assert parse_pins(text, OUTPUTS) == pins


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("1-999999999", "unknown_output"),
        ("0", "unknown_output"),
        ("9" * 400, "unknown_output"),
        ("1,2,1", "repeated_output"),
        ("1-3-5", "unreadable_list"),
        ("1.5", "unreadable_list"),
        ("1²", "unreadable_list"),
        ("SG1", "unreadable_list"),
        ("-1", "unreadable_list"),
        ("red", "unreadable_list"),
        ("1," * 300, "too_long"),
    ],
)
def test_bad_pins(text, key):
    with pytest.raises(EtekError) as caught:
        parse_pins(text, OUTPUTS)
    assert caught.value.key == key


@given(st.lists(st.sampled_from(OUTPUTS), unique=True))
def test_formatted_pins_read_back(pins):
    assert parse_pins(format_pins(pins), OUTPUTS) == pins


@pytest.mark.parametrize(
    "text", ["0x3A", "3a", "3AH", "74H", "0x75", " 0X3a ", "03Ah", "\uff13\uff21"]
)
def test_addresses(text):
    assert parse_address(text) == 0x3A


@pytest.mark.parametrize("text", ["58", "0x20", "", "3A3A", "0x24"])
def test_bad_addresses(text):
    with pytest.raises(EtekError, match="unknown address"):
        parse_address(text)
