"""JSON objects and integers, read strictly."""

import json
import re
from collections import Counter
from typing import Any, cast

from gmpy2 import mpz

from jkcheck.claims import BITS_PER_K
from jkcheck.formats.reading import Unreadable, expect

MAX_K = 50_000_000
# No number below 2^(MAX_K + 5), and so none below J_k or F_k, has more digits than this.
MAX_DIGITS = {10: 15_051_502, 16: 12_500_002}
HINT = "a tool may have rounded"
TOO_LONG = f"is longer than the limit of {MAX_K:,} bits"

INTEGER = re.compile(r"(-?)(?:0[xX]([0-9a-fA-F]+)|([0-9]+))")
FLOAT = re.compile(r"-?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?")


def quote(value: object) -> str:
    """A short, harmless rendering of something that a file holds."""
    if not isinstance(value, str):
        return "(not a string)"
    return ascii(value[:40]) + ("..." if len(value) > 40 else "")


def integer(value: object, name: str) -> int:
    """A JSON integer, or decimal or 0x digits. Raises Unreadable for all else that mpz takes."""
    if type(value) is int:  # not isinstance: True is an int
        return cast(int, mpz(value))
    if isinstance(value, bool | float):
        what = "a boolean" if isinstance(value, bool) else "a float"
        raise Unreadable(f"{name} is {what}, not an integer: {HINT} or changed it")
    if not isinstance(value, str):
        raise Unreadable(f"{name} is neither an integer nor a string of digits")
    found = INTEGER.fullmatch(value)
    if not found:
        hint = ": it has spaces in it" if re.search(r"\s", value) else ""
        if FLOAT.fullmatch(value[:100]):
            hint = f": {HINT} it"
        raise Unreadable(f"{name} is {quote(value)}, not an integer{hint}")
    base = 16 if found[2] else 10
    digits = (found[2] or found[3]).lstrip("0") or "0"
    expect(len(digits) <= MAX_DIGITS[base], f"{name} {TOO_LONG}")
    number: int = mpz(digits, base)
    return -number if found[1] else number


def index(value: object, name: str, sequence: str) -> int:
    """An integer that is to be a k of the sequence. Raises Unreadable beyond the limit."""
    k, most = integer(value, name), MAX_K // BITS_PER_K[sequence]
    expect(abs(k) <= most, f"{name} is beyond the limit of {most:,}")
    return int(k)


def modulus(value: object, name: str) -> int:
    """An integer that is to be an N. Raises Unreadable beyond the limit."""
    n = integer(value, name)
    expect(n.bit_length() <= MAX_K, f"{name} {TOO_LONG}")
    return n


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(document := dict(pairs)) < len(pairs):
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise Unreadable(f"the key {quote(key)} is repeated")
    return document


DECODER = json.JSONDecoder(
    object_pairs_hook=_without_repeats,
    parse_int=lambda digits: int(integer(digits, "a number")),  # int() stops at 4,300 digits
    parse_constant=lambda word: expect(False, f"{word} is not JSON: {HINT} a long number to it"),
)
