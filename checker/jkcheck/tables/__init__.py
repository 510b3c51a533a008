"""Re-verifies proofs/tables.json from its witnesses. No verdict on a number depends on this."""

from fractions import Fraction
from math import gcd
from typing import Any

from jkcheck.formats.values import quote
from jkcheck.kernel import Invalid, require
from jkcheck.tables import classes, curves
from jkcheck.tables.ring import K
from jkcheck.tables.rows import rows

__all__ = ["check_tables"]

LARGEST_BITS = 256
WORDS = {int: "an integer", str: "a string", bool: "true or false"}
# The layout of the document. Each value has one way to be written.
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
RESTS_ON_SAGE = [{"a": int, "rank": int, "torsion_order": int, "point_is_saturated": bool}]

TWISTS = [-1, -5, -6, -17, -111]
NOTES = [
    "verified: the formula for alpha, each point, delta and the Montgomery form, as identities",
    "verified for all k > 1, given quadratic reciprocity in K: the periods, S_a and T_a",
    "verified: an excluded class holds only composite J_k; each other lies in its twist's S_a, T_a",
    "fixed by mathematics: delta is squarefree, P_a has the least naive height with y > 0, "
    "gamma is the kernel of alpha, and the modulus is the least that gives a table",
    "fixed only by the paper's choice: the curve, the five twists, their order, and the sign of B",
    "fixed only by the format: monic numerators in the formula for alpha, the sign of delta_root",
    "not verified, and resting on Sage: the ranks, torsion and saturation under meta, "
    "which are only compared with rank 1, torsion of order 2 and a generator",
]


def _read(value: Any, shape: Any, name: str) -> Any:
    """`value` with each [u, v, w] made an element of K. Raises Invalid unless it has the shape."""
    if isinstance(shape, dict):
        require(isinstance(value, dict), f"{name} is not an object")
        if odd := value.keys() ^ shape.keys():
            raise Invalid(f"{name} has a missing or unknown key, {quote(min(odd))}")
        return {key: _read(value[key], part, f"{name}.{key}") for key, part in shape.items()}
    if isinstance(shape, list):
        require(isinstance(value, list), f"{name} is not a list")
        require(len(value) <= classes.LONGEST_PERIOD, f"{name} is too long")
        return [_read(item, shape[0], f"{name}[{i}]") for i, item in enumerate(value)]
    if shape is K:
        numbers = _read(value, [int], name)
        in_lowest_terms = len(numbers) == 3 and numbers[2] > 0 and gcd(*numbers) == 1
        require(in_lowest_terms, f"{name} is not [u, v, w] in lowest terms with w > 0")
        u, v, w = numbers
        return K(u, v) if w == 1 else K(Fraction(u, w), Fraction(v, w))
    require(type(value) is shape, f"{name} is not {WORDS[shape]}")
    require(shape is str or value.bit_length() <= LARGEST_BITS, f"{name} is too large")
    return value


def check_mathematics(document: dict[str, Any]) -> dict[str, Any]:
    """The tables as read, if they are the ones that follow from their own list of twists."""
    checked = {key: part for key, part in document.items() if key not in ("comment", "meta")}
    tables: dict[str, Any] = _read(checked, DOCUMENT, "tables")
    require((tables["format"], tables["version"]) == ("jk-tables", 1), "not jk-tables, version 1")
    require(1 <= len(tables["twists"]) <= 50, "there are not 1 to 50 twists")
    require(1 <= tables["modulus"] <= classes.LONGEST_PERIOD, "the modulus is out of range")
    A, C = tables["montgomery"]["A"], tables["montgomery"]["C"]
    require(tables["curve"] == {"a4": curves.A4, "a6": curves.A6}, "the curve is not E_a")
    curves.check_alpha(tables["alpha"])
    require(K(4) * C == A + K(2), "C is not (A + 2)/4")
    for twist in tables["twists"]:
        try:
            curves.check_point(twist)
            curves.check_delta(twist, tables["alpha"])
            curves.check_montgomery(twist, A, tables["alpha"])
            classes.check_sets(twist)
        except Invalid as fault:
            raise Invalid(f"a = {twist['a']}: {fault}") from None
    classes.check_excluded(tables)
    classes.check_cover(tables)
    return tables


def check_tables(document: dict[str, Any]) -> list[str]:
    """Returns the rows of this parsed file, and what was and was not verified. Raises Invalid."""
    tables = check_mathematics(document)
    twists = [twist["a"] for twist in tables["twists"]]
    require(twists == TWISTS, f"the rows hold, but the twists are not the paper's, {TWISTS}")
    # Nothing here can compute a rank, but a file may not claim one that contradicts the paper.
    if isinstance(meta := document.get("meta"), dict) and "rests_on_sage" in meta:
        claimed = _read(meta["rests_on_sage"], RESTS_ON_SAGE, "meta.rests_on_sage")
        usual = {"rank": 1, "torsion_order": 2, "point_is_saturated": True}
        as_expected = claimed == [{"a": a, **usual} for a in TWISTS]
        require(as_expected, "meta does not give each twist rank 1, torsion 2 and a generator")
    return [*rows(tables), *NOTES]
