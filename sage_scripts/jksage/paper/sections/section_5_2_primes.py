"""Section 5.2: the primes of Table 4."""

import re
from pathlib import Path
from typing import Any

from jksage.checking import files
from jksage.mathematics.inequalities import REAL, order_bound
from jksage.paper import controls
from jksage.paper.claims import CHECKED, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey
from jksage.reading import formats, json_objects
from jksage.reading.text import Unreadable

section = Section("Section 5.2: the primes of Table 4")
claim = section.claim
VERIFIED = 10  # certificates are verified in full up to this many times the bound


def _abbreviated(N: Any) -> str:
    """
    >>> _abbreviated(1046579), _abbreviated(1073691427)
    ('1046579', '107...427')
    """
    digits = str(N)
    return digits if len(digits) <= 9 else f"{digits[:3]}...{digits[-3:]}"


@claim("Table 4", PROVED, "as norms, and by Table 1", controls.LEAD_4, controls.OTHER_TWIST)
def table4(scope: Scope) -> dict[int, list[Any]]:
    """The digits and the twist of each row."""
    twists = {k: scope.twist(k) for k in scope.table_4}
    return {k: [_abbreviated(scope.sequence.J(k)), t and t.a] for k, t in twists.items()}


@claim("Table 4", CHECKED, "is_prime(proof=True)", controls.COMPOSITE_ROW, controls.LEAD_4)
def table4_complete(scope: Scope) -> Survey:
    """The k > 1 listed in error, or missing."""
    listed_first = [1] if 1 in scope.table_4 else []  # the table starts at k = 2
    return survey(
        [*listed_first, *scope.ks], lambda k: (k in scope.table_4) == (k in scope.prime_ks)
    )


def _certificates(scope: Scope) -> dict[int, Path]:
    names = (re.fullmatch(r"J([1-9][0-9]*)\.json", p.name) for p in scope.certificates.iterdir())
    return {int(name[1]): scope.certificates / name[0] for name in names if name}


def _is_about(scope: Scope, k: int, path: Path) -> bool:
    """Whether the file claims that J_k is prime, by a large enough order on the paper's curve
    modulo J_k. So its numbers, and not only its labels, belong to this k."""
    try:
        with path.open("rb") as source:
            found = formats.from_object(json_objects.only_object(source), header=None)
    except Unreadable:
        return False
    if (found["kind"], found.get("sequence"), found.get("k")) != ("pomerance", "J", k):
        return False
    N, A, x, r = scope.sequence.J(k), found["A"], found["x"], found["r"]
    return bool(
        all(0 <= n < N for n in (A, x))
        and scope.form.A.minpoly().numerator()(A) % N == 0
        and 0 < r <= N.nbits() + 1
        and REAL(2) ** r > order_bound(REAL(N))
    )


@claim(
    "Table 4",
    CHECKED,
    "each one's k, curve and claimed order, but not its doublings",
    controls.COMPOSITE_ROW,
    controls.LEAD_4,
)
def table4_certified(scope: Scope) -> Survey:
    """The k with a row and no certificate of their own in proofs/primes, or the reverse."""
    paths = _certificates(scope)
    return survey(
        sorted({*scope.table_4, *paths}),
        lambda k: k in scope.table_4 and k in paths and _is_about(scope, k, paths[k]),
    )


@claim("Table 4", CHECKED, "in full, by the rules of audit.py", controls.COMPOSITE_ROW)
def table4_verified(scope: Scope) -> Survey:
    """The rows whose certificate does not prove a prime."""
    paths = _certificates(scope)

    def holds(k: int) -> bool:
        return k in paths and [o["status"] for o in files.audit_file(str(paths[k]))] == ["prime"]

    return survey(sorted(k for k in scope.table_4 if k <= VERIFIED * scope.bound), holds)


section.cite(
    "sieve_survivors",
    "Section 5.2",
    "The k <= 10^6 that survive the sieve to 2^35",
    "too long for this script: `jkprime sieve` recomputes it",
    recorded=93_706,
)


@claim("Section 5.2", PROVED, "as norms", controls.ALPHA_SQUARED)
def million_bits(scope: Scope) -> int:
    """The rows of Table 4 with under a million bits."""
    return sum(scope.sequence.J(k).nbits() < 10**6 for k in scope.table_4)
