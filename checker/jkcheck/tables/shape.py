"""The layout of a jk-tables document. Each value has one way to be written."""

from fractions import Fraction
from math import gcd
from typing import Any

from jkcheck.formats.values import quote
from jkcheck.kernel import Invalid, require
from jkcheck.tables.classes import LONGEST_PERIOD
from jkcheck.tables.ring import K

LARGEST_BITS = 256
WORDS = {int: "an integer", str: "a string", bool: "true or false"}

CLASSES = {"period": int, "classes": [int]}
TWIST = {
    "a": int,
    "point": [int],
    "classes": [int],
    **dict.fromkeys(["delta", "delta_root", "gamma", "B", "montgomery_x"], K),
    **dict.fromkeys(["S", "T", "intersection"], CLASSES),
}
DOCUMENT = {
    "format": str,
    "version": int,
    "curve": {"a4": int, "a6": int},
    "alpha": {"x_num": [K], "x_den": [K], "y_num": [K], "y_den": [K]},
    "bad_primes": [{"p": int, **CLASSES}],
    "modulus": int,
    "excluded": [int],
    "montgomery": {"A": K, "C": K},
    "twists": [TWIST],
}


def read(value: Any, shape: Any, name: str) -> Any:
    """`value` with each [u, v, w] made an element of K. Raises Invalid unless it has the shape."""
    if isinstance(shape, dict):
        require(isinstance(value, dict), f"{name} is not an object")
        if odd := value.keys() ^ shape.keys():
            raise Invalid(f"{name} has a missing or unknown key, {quote(min(odd))}")
        return {key: read(value[key], part, f"{name}.{key}") for key, part in shape.items()}
    if isinstance(shape, list):
        require(isinstance(value, list), f"{name} is not a list")
        require(len(value) <= LONGEST_PERIOD, f"{name} is too long")
        return [read(item, shape[0], f"{name}[{i}]") for i, item in enumerate(value)]
    if shape is K:
        numbers = read(value, [int], name)
        in_lowest_terms = len(numbers) == 3 and numbers[2] > 0 and gcd(*numbers) == 1
        require(in_lowest_terms, f"{name} is not [u, v, w] in lowest terms with w > 0")
        u, v, w = numbers
        return K(u, v) if w == 1 else K(Fraction(u, w), Fraction(v, w))
    require(type(value) is shape, f"{name} is not {WORDS[shape]}")
    require(shape is str or value.bit_length() <= LARGEST_BITS, f"{name} is too large")
    return value
