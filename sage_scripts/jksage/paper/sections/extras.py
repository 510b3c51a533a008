"""What this project relies on, and the paper does not say."""

from functools import cache, partial
from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.mathematics import modular
from jksage.mathematics.field import Element, K, alpha
from jksage.mathematics.symbols import residue_symbol
from jksage.paper import controls
from jksage.paper.claims import CHECKED, PROVED, Section
from jksage.paper.scope import Scope, is_prime
from jksage.paper.surveys import Survey, survey
from jksage.paper.values import Formula, U, V, a

section = Section("Not in the paper: what the prover relies on", in_paper=False)
claim = partial(section.claim, "Not in the paper")
FACTORED = 73  # up to here j_k is factored; 3 divides j_8, 5 divides j_6 and 13 divides j_70


@claim(PROVED, "Sage's torsion subgroup", controls.SPLIT_CUBIC)
def torsion(scope: Scope) -> dict[int, Any]:
    """The order of the torsion of E_a(Q)."""
    return {name: scope.curve(t.a).torsion_order() for name, t in scope.named.items()}


@cache
def _residue_fields(z: Element) -> list[tuple[Any, int]]:
    return [(prime.residue_field(), exponent) for prime, exponent in K.ideal(z).factor()]


def _euler(residue: Element) -> int:
    power = residue ** ((residue.parent().order() - 1) // 2)
    return -1 if power == -1 else int(ZZ(power))


@claim(CHECKED, "by factoring j_k", controls.LEAD_4)
def symbols_by_definition(scope: Scope) -> Survey:
    """The k where (a / j_k) or (delta_a / j_k) by reciprocity differs from its definition."""
    symbols = {z: residue_symbol(z) for t in scope.twists for z in (K(t.a), t.delta)}

    def agree(k: int) -> bool:
        fields = _residue_fields(scope.sequence.j(k))
        return all(
            symbol.at(k) == prod(_euler(field(z)) ** exponent for field, exponent in fields)
            for z, symbol in symbols.items()
        )

    return survey((k for k in scope.ks if k <= FACTORED), agree)


@claim(PROVED, "with a symbolic", controls.IDENTITY_ACTION, controls.CONJUGATE_FORM)
def two_squarings(scope: Scope) -> Formula:
    """alpha on w = U/V = (u + 1)/(alpha (u - 1))."""
    form, u = scope.form.twisted(a), (alpha * U + V) / (alpha * U - V)
    image = scope.action.at(u / form.B + form.gamma, a)[0]
    u = form.B * (image - form.gamma)
    return Formula((u + 1) / (alpha * (u - 1)))


@claim(CHECKED, "on each prime J_k", controls.DOUBLED)
def two_squarings_chain(scope: Scope) -> Survey:
    """The k where k - 1 such steps from 2 P_a do not reach alpha U + V = 0."""

    def arrives(k: int) -> bool:
        E = scope.reduction(k, scope.admissible[k].a)
        form, root = scope.form.twisted(E.twist.a), E.reduce(alpha)
        u = E.reduce(form.B) * ((2 * E.P)[0] - E.reduce(form.gamma))
        top, bottom = u + 1, root * (u - 1)
        for _ in range(k - 1):
            top, bottom = -(top**2 + root * bottom**2), root * top**2 + bottom**2
        return bool(root * top + bottom == 0 and top != 0)

    return survey(scope.prime_ks, arrives)


@claim(
    CHECKED,
    "with the least x that has the two symbols, composites too",
    controls.OTHER_SYMBOLS,
    coq="F_test_correct F_has_alpha F_has_start",
)
def F_criterion(scope: Scope) -> Survey:
    """The odd k > 1 where 'F_k is prime' and 'x has order 2^(2k+2)' differ."""
    F = scope.sequence_F
    return survey((k for k in scope.ks if k % 2), lambda k: F.condition(k) == is_prime(F.value(k)))


@claim(CHECKED, "P_a has a large enough order", controls.DOUBLED, coq="J_has_certificate")
def J_certificates(scope: Scope) -> Survey:
    """The k > 1 where J_k is a prime with no certificate."""

    def has_one(k: int) -> bool:
        twist, r = scope.admissible[k], modular.least_exponent(scope.sequence.J(k))
        return k + 1 >= r and modular.condition_i(k, twist.a, twist.P)

    return survey(scope.prime_ks, has_one)


@claim(
    CHECKED,
    "the prover's point has a large enough order",
    controls.OTHER_SYMBOLS,
    coq="F_has_certificate",
)
def F_certificates(scope: Scope) -> Survey:
    """The k where F_k is a prime with no certificate."""
    F = scope.sequence_F

    def has_one(k: int) -> bool:
        start, r = F.start(k), modular.least_exponent(F.value(k))
        return start is not None and start.r >= r and modular.has_order(start.P, start.r)

    return survey((k for k in (1, *scope.ks) if is_prime(F.value(k))), has_one)
