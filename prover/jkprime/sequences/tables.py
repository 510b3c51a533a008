"""The constants that Sage derived, read from the packaged copies of its files."""

import json
from functools import cache
from typing import Any, NamedTuple

from gmpy2 import invert

from jkprime.errors import JkprimeError
from jkprime.shipped import PROOFS

Constant = tuple[int, ...]  # the coefficients of 1, z, z^2, ..., then a denominator


class Twist(NamedTuple):
    """A row of Table 1, with the constants that put its curve in Montgomery form."""

    a: int
    x0: int  # of the point P_a
    gamma: Constant
    B: Constant


@cache
def read(name: str = "tables.json") -> dict[str, Any]:
    """The contents of that file. Raises `JkprimeError` if the installation lacks it."""
    path = PROOFS / name
    try:
        tables: dict[str, Any] = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise JkprimeError(f"{path}: {error}; install jkprime again") from error
    return tables


def twist(k: int) -> Twist | None:
    """The row of Table 1 for k; None for the classes that step 1 rejects.

    >>> twist(10).a, twist(8)
    (-6, None)
    """
    for row in read()["twists"]:
        if k % read()["modulus"] in row["classes"]:
            return Twist(row["a"], row["point"][0], tuple(row["gamma"]), tuple(row["B"]))
    return None


def montgomery(name: str) -> Constant:
    """The constant A or C, which all the twists share."""
    return tuple(read()["montgomery"][name])


def residue(constant: Constant, z: int, N: int) -> int:
    """The constant modulo N, where z is the residue of alpha for J, and of beta for F."""
    value = 0
    for coefficient in constant[-2::-1]:
        value = (value * z + coefficient) % N
    quotient: int = value * invert(constant[-1], N) % N
    return quotient


def start(row: Twist, alpha: int, N: int) -> int:
    """The x-coordinate of P_a on the Montgomery curve."""
    return residue(row.B, alpha, N) * (row.x0 - residue(row.gamma, alpha, N)) % N
