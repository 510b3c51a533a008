"""What this project relies on, and the paper does not say."""

from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.mathematics.field import Element, K, alpha
from jksage.mathematics.symbols import residue_symbol
from jksage.paper import controls, reductions
from jksage.paper.algorithm import form_for
from jksage.paper.claims import CHECKED, NOT_IN_THE_PAPER, PROVED, Section
from jksage.paper.endomorphism import action
from jksage.paper.scope import Scope
from jksage.paper.values import Formula, U, V, a

section = Section()
claim = section.claim
FACTORED = 73  # up to here j_k is factored; 3 divides j_8, 5 divides j_6 and 13 divides j_70


@claim(
    NOT_IN_THE_PAPER,
    "The order of the torsion of E_a(Q)",
    PROVED,
    "Sage's torsion subgroup",
    controls.SPLIT_CUBIC,
)
def torsion(scope: Scope) -> dict[int, Any]:
    return {name: scope.curve(t.a).torsion_order() for name, t in scope.named.items()}


@claim(
    NOT_IN_THE_PAPER,
    "The k where (a / j_k) or (delta_a / j_k) by reciprocity differs from its definition",
    CHECKED,
    f"by factoring j_k, for k <= min({FACTORED}, {{bound}})",
    controls.LEAD_4,
)
def symbols_by_definition(scope: Scope) -> list[int]:
    symbols = {z: residue_symbol(z) for t in scope.twists for z in (K(t.a), t.delta)}

    def agree(k: int) -> bool:
        fields = [(prime.residue_field(), e) for prime, e in K.ideal(scope.sequence.j(k)).factor()]
        return all(
            symbol.at(k) == prod(euler(field(z)) ** e for field, e in fields)
            for z, symbol in symbols.items()
        )

    return [k for k in range(2, min(FACTORED, scope.bound) + 1) if not agree(k)]


def euler(residue: Element) -> int:
    power = residue ** ((residue.parent().order() - 1) // 2)
    return -1 if power == -1 else int(ZZ(power))


@claim(
    NOT_IN_THE_PAPER,
    "alpha on w = U/V = (u + 1)/(alpha (u - 1))",
    PROVED,
    "with a symbolic",
    controls.IDENTITY_ACTION,
    controls.CONJUGATE_FORM,
)
def two_squarings(scope: Scope) -> Formula:
    form, u = form_for(scope, a), (alpha * U + V) / (alpha * U - V)
    image = action(scope, u / form.B + form.gamma)[0]
    u = form.B * (image - form.gamma)
    return Formula((u + 1) / (alpha * (u - 1)))


@claim(
    NOT_IN_THE_PAPER,
    "The k where k - 1 such steps from 2 P_a do not reach alpha U + V = 0",
    CHECKED,
    "prime J_k with k <= {bound}",
    controls.DOUBLED,
)
def two_squarings_chain(scope: Scope) -> list[int]:
    def arrives(E: reductions.Reduction) -> bool:
        form, root = form_for(scope, E.twist.a), E.reduce(alpha)
        u = E.reduce(form.B) * ((2 * E.P)[0] - E.reduce(form.gamma))
        top, bottom = u + 1, root * (u - 1)
        for _ in range(E.k - 1):
            top, bottom = -(top**2 + root * bottom**2), root * top**2 + bottom**2
        return bool(root * top + bottom == 0 and top != 0)

    rows = ((k, twist) for k, twist in scope.admissible() if k in scope.prime_ks)
    return [k for k, twist in rows if not arrives(reductions.reduced(k, twist, scope.action))]
