"""All that the prover needs to know about each sequence, as dictionaries of plain integers."""

from collections.abc import Callable
from functools import cache
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.schemes.elliptic_curves.cm import hilbert_class_polynomial

from jksage.mathematics import classfield, curves
from jksage.mathematics.classes import Classes
from jksage.mathematics.endomorphism import alpha_action, preimage_discriminant
from jksage.mathematics.field import Element, coordinates, positive_root
from jksage.mathematics.generators import generators
from jksage.mathematics.montgomery import montgomery
from jksage.mathematics.recurrence import multiples
from jksage.mathematics.tables import Table, Twist, table_1


def classes_entry(classes: Classes) -> dict[str, Any]:
    """A set of k as its period and its classes."""
    return {"period": classes.period, "classes": sorted(classes.residues)}


def _twist_entry(table: Table, twist: Twist) -> dict[str, Any]:
    form = montgomery(twist.a)
    square = preimage_discriminant(twist.a, twist.P) / twist.delta
    return {
        "a": twist.a,
        "point": [int(ZZ(c)) for c in twist.P.xy()],
        "classes": sorted(table.classes(twist).residues),
        "delta": coordinates(twist.delta),
        "delta_root": coordinates(positive_root(square)),
        "S": classes_entry(twist.S),
        "T": classes_entry(twist.T),
        "intersection": classes_entry(twist.usable),
        "gamma": coordinates(form.gamma),
        "B": coordinates(form.B),
        "montgomery_x": coordinates(form.B * (twist.P[0] - form.gamma)),
    }


def constants_of_J() -> dict[str, Any]:
    """The content of proofs/tables.json."""
    table, form = table_1(), montgomery(1)
    action = vars(alpha_action())
    return {
        "format": "jk-tables",
        "version": 1,
        "curve": {"a4": curves.A4, "a6": curves.A6},
        "alpha": {name: [coordinates(c) for c in f.list()] for name, f in action.items()},
        "bad_primes": [{"p": p, **classes_entry(multiples(p))} for p in curves.bad_primes()],
        "modulus": table.modulus,
        "excluded": sorted(table.classes(None).residues),
        "montgomery": {"A": coordinates(form.A), "C": coordinates(form.C)},
        "twists": [_twist_entry(table, twist) for twist in table.twists],
        "meta": {
            "written_by": "sage_scripts/derive_tables.py",
            "rests_on_sage": [
                {
                    "a": a,
                    "rank": len(generators(a)),
                    "torsion_order": int(curves.curve(a).torsion_order()),
                    "point_is_saturated": True,
                }
                for a in curves.TWISTS
            ],
        },
    }


def _in_beta(z: Element) -> list[int]:
    return coordinates(z, classfield.class_field())


@cache
def constants_of_F() -> dict[str, Any]:
    """The content of proofs/tables-F.json. Raises ArithmeticError if an identity fails."""
    E, factor = classfield.curve(), -int(ZZ(-classfield.NORMS.lead).sqrt())
    class_polynomial = hilbert_class_polynomial(classfield.K.discriminant())
    classfield.verify_isogeny(E)
    classfield.verify_factor(factor)
    return {
        "format": "jk-tables-F",
        "version": 1,
        "alpha_polynomial": [int(c) for c in classfield.alpha.minpoly()],
        "beta_polynomial": [int(c) for c in classfield.class_field().polynomial()],
        "class_polynomial": [int(c) for c in class_polynomial],
        "j": _in_beta(E.j_invariant()),
        "montgomery": {"A": _in_beta(E.A), "C": _in_beta((E.A + 2) / 4), "T": _in_beta(E.T)},
        "isogeny": [_in_beta(E.c), _in_beta(classfield.conjugate(E.c))],
        "even_factor": factor,
        "own_curves": [classfield.own_curve(1)],  # F_1 = 61 has only Z/16 x Z/4 on the curve above
        "meta": {"written_by": "sage_scripts/derive_tables.py --sequence F"},
    }


CONSTANTS: dict[str, Callable[[], dict[str, Any]]] = {"J": constants_of_J, "F": constants_of_F}
