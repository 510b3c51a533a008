"""Integers as callers pass them: Python's, Sage's, NumPy's or gmpy2's."""

import operator
from contextlib import suppress
from numbers import Number
from typing import Any

from jkprime.errors import NotAnInteger


def as_integer(value: Any, name: str) -> int:
    """Return `value` as a plain `int`. The `name` of the argument is for the error's message.

    It takes whatever has `__index__`, and a whole number of another type, such as 1e6, if that type
    can tell it from the next integer. Anything else raises `NotAnInteger`: nothing is rounded.

    >>> from gmpy2 import mpz
    >>> as_integer(mpz(7), "k"), as_integer(1e6, "limit")
    (7, 1000000)
    >>> as_integer(1e23, "limit")
    Traceback (most recent call last):
    jkprime.errors.NotAnInteger: limit must be an exact integer, not the float 1e+23
    """
    with suppress(TypeError):
        return int(operator.index(value))
    with suppress(TypeError, ValueError, ArithmeticError):
        whole = int(value)
        is_exact = whole == value and int(abs(value) + 1) == abs(whole) + 1
        if is_exact and isinstance(value, Number):
            return whole
    raise NotAnInteger(
        f"{name} must be an exact integer, not the {type(value).__name__} {repr(value)[:40]}"
    )
