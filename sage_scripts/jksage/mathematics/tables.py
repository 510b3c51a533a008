"""Table 1 and its witnesses, derived from the curve family and the five twisting parameters."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from math import lcm, prod
from operator import or_
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.mathematics import curves
from jksage.mathematics.field import Element, encode, positive_root
from jksage.mathematics.symbols import Classes, frobenius_sign, multiples, residue_symbol

TWISTS = (-1, -5, -6, -17, -111)


@dataclass(frozen=True)
class Twist:
    """A twisting parameter with a rational point, and what follows from the two."""

    a: int
    P: curves.Point

    @cached_property
    def delta(self) -> Element:
        return curves.delta(self.a, self.P)

    @cached_property
    def S(self) -> Classes:
        return frobenius_sign(self.a).equals(1)

    @cached_property
    def T(self) -> Classes:
        return residue_symbol(self.delta).equals(-1)

    @cached_property
    def usable(self) -> Classes:
        return self.S & self.T


@dataclass(frozen=True)
class Table:
    """For each class of k, the twist that decides it, or None where a bad prime divides J_k."""

    twists: tuple[Twist, ...]
    rows: tuple[Twist | None, ...]

    @property
    def modulus(self) -> int:
        return len(self.rows)

    def twist(self, k: int) -> Twist | None:
        return self.rows[k % self.modulus]

    def classes(self, twist: Twist | None) -> Classes:
        return Classes(self.modulus, frozenset(c for c, t in enumerate(self.rows) if t is twist))


def bad_primes(parameters: Sequence[int]) -> list[int]:
    """The odd primes that divide the discriminant of one of the twists.

    >>> bad_primes(TWISTS)
    [3, 5, 7, 17, 37]
    """
    product = ZZ(prod(curves.curve(a).discriminant() for a in parameters))
    return [int(p) for p in product.prime_divisors() if p != 2]


def first_fit(twists: Sequence[Twist], excluded: Classes) -> Table:
    """Give each class the first twist that is usable on all of it, for the least modulus that can.

    The twists must cover every k that is not excluded.
    """
    for modulus in ZZ(lcm(excluded.period, *(t.usable.period for t in twists))).divisors():
        rows: list[Twist | None] = []
        for c in range(modulus):
            fit = next((t for t in twists if t.usable.holds_class(c, int(modulus))), None)
            if excluded.holds_class(c, int(modulus)):
                rows.append(None)
            elif fit is not None:
                rows.append(fit)
            else:
                break
        else:
            return Table(tuple(twists), tuple(rows))
    raise ArithmeticError("the twists do not cover every admissible k")


@cache
def excluded_classes() -> Classes:
    """The k for which one of the five twists has bad reduction at a factor of J_k.

    >>> print(excluded_classes())
    k = 0, 6, 8, 16 mod 24
    """
    return reduce(or_, map(multiples, bad_primes(TWISTS))).shortest()


@cache
def table_1() -> Table:
    """
    >>> table_1().modulus, table_1().twist(7729).a
    (72, -111)
    """
    twists = []
    for a in TWISTS:
        (P,) = curves.generators(a)
        twists.append(Twist(a, P))
    return first_fit(twists, excluded_classes())


def classes_entry(classes: Classes) -> dict[str, Any]:
    return {"period": classes.period, "classes": sorted(classes.residues)}


def twist_entry(table: Table, twist: Twist) -> dict[str, Any]:
    form = curves.montgomery(twist.a)
    square = curves.preimage_discriminant(twist.a, twist.P) / twist.delta
    return {
        "a": twist.a,
        "point": [int(ZZ(c)) for c in twist.P.xy()],
        "classes": sorted(table.classes(twist).residues),
        "delta": encode(twist.delta),
        "delta_root": encode(positive_root(square)),
        "S": classes_entry(twist.S),
        "T": classes_entry(twist.T),
        "intersection": classes_entry(twist.usable),
        "gamma": encode(form.gamma),
        "B": encode(form.B),
        "montgomery_x": encode(form.B * (twist.P[0] - form.gamma)),
    }


def document() -> dict[str, Any]:
    """The content of proofs/tables.json."""
    table, form = table_1(), curves.montgomery(1)
    action = vars(curves.alpha_action())
    return {
        "format": "jk-tables",
        "version": 1,
        "curve": {"a4": curves.A4, "a6": curves.A6},
        "alpha": {name: [encode(c) for c in f.list()] for name, f in action.items()},
        "bad_primes": [{"p": p, **classes_entry(multiples(p))} for p in bad_primes(TWISTS)],
        "modulus": table.modulus,
        "excluded": sorted(table.classes(None).residues),
        "montgomery": {"A": encode(form.A), "C": encode(form.C)},
        "twists": [twist_entry(table, twist) for twist in table.twists],
        "meta": {
            "written_by": "sage_scripts/derive_tables.py",
            "rests_on_sage": [
                {
                    "a": a,
                    "rank": len(curves.generators(a)),
                    "torsion_order": int(curves.curve(a).torsion_order()),
                    "point_is_saturated": True,
                }
                for a in TWISTS
            ],
        },
    }


def dumps(value: Any) -> str:
    """Indented JSON that keeps each list of numbers on one line.

    >>> dumps({"point": [1, 8]})
    '{\\n  "point": [1, 8]\\n}\\n'
    """
    text = json.dumps(value, indent=2)
    return re.sub(r"\[[-\d,\s]*\]", lambda m: json.dumps(json.loads(m.group())), text) + "\n"
