"""Integers, read strictly."""

import re

from gmpy2 import mpz

from jkcheck.claims import BITS_PER_K
from jkcheck.formats.reading import Unreadable

MAX_K = 50_000_000
# No number below 2^(MAX_K + 5), and so none below J_k or F_k, has more digits than this.
MAX_DIGITS = {10: 15_051_502, 16: 12_500_002}

INTEGER = re.compile(r"(-?)(?:0[xX]([0-9a-fA-F]+)|([0-9]+))")
FLOAT = re.compile(r"-?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?")


def quote(value: object) -> str:
    """A short, harmless rendering of something that a file holds."""
    if not isinstance(value, str):
        return "(not a string)"
    return ascii(value[:40]) + ("..." if len(value) > 40 else "")


def integer(value: object, name: str) -> int:
    """A JSON integer, or a string of decimal or 0x digits. mpz alone would take far more.

    >>> [int(integer(value, "x")) for value in (31, "31", "031", "0x1f", "0X1F")]
    [31, 31, 31, 31, 31]
    """
    if type(value) is int:  # not isinstance: True is an int
        number: int = mpz(value)
        return number
    if isinstance(value, bool | float):
        what = "a boolean" if isinstance(value, bool) else "a float"
        raise Unreadable(f"{name} is {what}, not an integer: a tool may have rounded or changed it")
    if not isinstance(value, str):
        raise Unreadable(f"{name} is neither an integer nor a string of digits")
    found = INTEGER.fullmatch(value)
    if not found:
        if FLOAT.fullmatch(value[:100]):
            hint = ": a tool may have rounded it"
        else:
            hint = ": it has spaces in it" if re.search(r"\s", value) else ""
        raise Unreadable(f"{name} is {quote(value)}, not an integer{hint}")
    base = 16 if found[2] else 10
    digits = (found[2] or found[3]).lstrip("0") or "0"
    if len(digits) > MAX_DIGITS[base]:
        raise Unreadable(f"{name} is longer than the limit of {MAX_K:,} bits")
    number = mpz(digits, base)
    return -number if found[1] else number


def index(value: object, name: str, sequence: str) -> int:
    """An integer that is to be a k."""
    k, most = integer(value, name), MAX_K // BITS_PER_K[sequence]
    if abs(k) > most:
        raise Unreadable(f"{name} is beyond the limit of {most:,}")
    return int(k)


def modulus(value: object, name: str) -> int:
    """An integer that is to be an N."""
    n = integer(value, name)
    if n.bit_length() > MAX_K:
        raise Unreadable(f"{name} is longer than the limit of {MAX_K:,} bits")
    return n
