"""Section 4.2: the sets S_a."""

from typing import Any

from sage.arith.misc import kronecker
from sage.rings.integer_ring import ZZ

from jksage.mathematics.classes import Classes, where
from jksage.mathematics.field import K, sqrt_minus_7
from jksage.paper import controls
from jksage.paper.claims import CHECKED, FOR_ALL_K, FROM_POINTS, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey_reductions

section = Section("Section 4.2: the sets S_a")
claim = section.claim

section.cite(
    "stark",
    "Lemma 4.6",
    "Frobenius is (a / J_k) (j_k / sqrt(-7)) j_k, for every prime J_k",
    "Stark",
)


@claim("Lemma 4.6 (i)", CHECKED, FROM_POINTS, controls.OTHER_TWIST)
def frobenius(scope: Scope) -> Survey:
    """The (k, a) where 'Frobenius is j_k' and 'k is in S_a' differ."""
    return survey_reductions(scope, lambda E, t: (E.frobenius_sign() == 1) == (E.k in t.S))


@claim("Lemma 4.6 (ii)", CHECKED, FROM_POINTS, controls.OTHER_TWIST)
def group_structure(scope: Scope) -> Survey:
    """The (k, a) where 'the group is Z/2 x Z/2^(k+1)' and 'k is in S_a' differ."""
    return survey_reductions(scope, lambda E, t: E.has_expected_group() == (E.k in t.S))


@claim("Lemma 4.6 (ii)", CHECKED, FROM_POINTS, controls.OTHER_TWIST, controls.CONJUGATE_ACTION)
def module_structure(scope: Scope) -> Survey:
    """The (k, a) where 'the O_K-module is O_K/(2 alpha^k)' and 'k is in S_a' differ."""
    return survey_reductions(scope, lambda E, t: E.has_expected_module() == (E.k in t.S))


@claim("Lemma 4.7", FOR_ALL_K, "the period modulo 8", controls.LEAD_4)
def jacobi_symbols(scope: Scope) -> dict[int, Classes]:
    """When (n / J_k) = -1, for n = -1 and 2."""

    def nonresidue(n: int) -> Classes:
        return scope.sequence.classes(8, lambda r: kronecker(n, r) == -1, start=2)

    return {n: nonresidue(n) for n in (-1, 2)}


@claim("Lemma 4.8", FOR_ALL_K, "the order of alpha there", controls.LEAD_4, controls.ALPHA_SQUARED)
def symbol_at_7(scope: Scope) -> list[Any]:
    """alpha modulo sqrt(-7), and when (j_k / sqrt(-7)) = 1."""
    field = K.ideal(sqrt_minus_7).residue_field()
    base = field(scope.sequence.base)
    period = int(base.multiplicative_order())
    return [ZZ(base), where(period, lambda k: kronecker(ZZ(field(scope.sequence.j(k))), 7) == 1)]


section.cite(
    "reciprocity",
    "Lemma 4.8",
    "The product of the Hilbert symbols over all primes is 1, in Q and in K",
    "Hilbert's reciprocity law",
)


@claim(
    "Table 2", FOR_ALL_K, "a period, proved by reciprocity", controls.OTHER_TWIST, coq="lemma_4_8"
)
def S(scope: Scope) -> dict[int, Classes]:
    """S_a and its period."""
    return {name: twist.S for name, twist in scope.named.items()}
