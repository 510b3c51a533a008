"""Re-verifies proofs/tables.json from its witnesses. No verdict on a number depends on this."""

from typing import Any

from jkcheck.kernel import Invalid, require
from jkcheck.tables import classes, curves
from jkcheck.tables.ring import K
from jkcheck.tables.shape import read_document

__all__ = ["check_tables"]


def check_tables(document: dict[str, Any]) -> list[str]:
    """Lines that say what was verified and what was not. Raises Invalid if anything is wrong.

    >>> check_tables({"format": "jk-tables", "version": 1})
    Traceback (most recent call last):
    jkcheck.kernel.Invalid: tables has a missing or unknown key, 'alpha'
    """
    tables = read_document(document)
    A, C = tables["montgomery"]["A"], tables["montgomery"]["C"]
    require(tables["curve"] == {"a4": curves.A4, "a6": curves.A6}, "the curve is not E_a")
    curves.check_alpha(tables["alpha"])
    require(K(4) * C == A + K(2), "C is not (A + 2)/4")
    for twist in tables["twists"]:
        try:
            curves.check_point(twist)
            curves.check_delta(twist, tables["alpha"])
            curves.check_montgomery(twist, A)
            classes.check_sets(twist)
        except Invalid as fault:
            raise Invalid(f"a = {twist['a']}: {fault}") from None
    classes.check_excluded(tables)
    classes.check_cover(tables)

    twists = ", ".join(str(twist["a"]) for twist in tables["twists"])
    modulus, excluded = tables["modulus"], len(tables["excluded"])
    return [
        "verified: the formula for alpha, as polynomial identities over Z[alpha]",
        f"verified for a = {twists}: the point, delta and the Montgomery constants",
        "verified for all k > 1, given quadratic reciprocity in K: the periods, S_a and T_a",
        f"verified: of the {modulus} classes of k, {excluded} hold only composite J_k, "
        "and each other lies in S_a and T_a for its twist",
        "not verified, and resting on Sage: the ranks, torsion and saturation under meta",
    ]
