"""The constants that Sage derived, read from the packaged tables.json."""

import json
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from gmpy2 import invert

from jkprime.errors import JkprimeError

Constant = tuple[int, int, int]  # (u + v alpha) / w


class Twist(NamedTuple):
    a: int
    x0: int  # of the point P_a
    gamma: Constant
    B: Constant


@cache
def _tables() -> dict[str, Any]:
    path = Path(__file__).with_name("tables.json")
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
    for row in _tables()["twists"]:
        if k % _tables()["modulus"] in row["classes"]:
            return Twist(row["a"], row["point"][0], tuple(row["gamma"]), tuple(row["B"]))
    return None


def montgomery(name: str) -> Constant:
    """The constant A or C, which all the twists share."""
    u, v, w = _tables()["montgomery"][name]
    return u, v, w


def residue(constant: Constant, alpha: int, N: int) -> int:
    u, v, w = constant
    value: int = (u + v * alpha) * invert(w, N) % N
    return value


def start(row: Twist, alpha: int, N: int) -> int:
    """The x-coordinate of P_a on the Montgomery curve."""
    return residue(row.B, alpha, N) * (row.x0 - residue(row.gamma, alpha, N)) % N
