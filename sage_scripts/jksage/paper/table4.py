"""Table 4 and Section 5.2: the primes that were found."""

import json
import re
from pathlib import Path
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.checking import files
from jksage.paper import controls
from jksage.paper.claims import CHECKED, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.sizes import REAL, hasse

section = Section()
claim = section.claim


def abbreviated(N: Any) -> str:
    """
    >>> abbreviated(1046579), abbreviated(1073691427)
    ('1046579', '107...427')
    """
    digits = str(N)
    return digits if len(digits) <= 9 else f"{digits[:3]}...{digits[-3:]}"


@claim(
    "Table 4",
    "The digits and the twist of each row",
    PROVED,
    "as norms, and by Table 1",
    controls.LEAD_4,
    controls.OTHER_TWIST,
)
def table4(scope: Scope) -> dict[int, list[Any]]:
    twists = {k: scope.twist(k) for k in scope.table_4}
    return {k: [abbreviated(scope.sequence.J(k)), t and t.a] for k, t in twists.items()}


@claim(
    "Table 4",
    "The k > 1 listed in error, or missing",
    CHECKED,
    "is_prime(proof=True), k <= {bound}",
    controls.COMPOSITE_ROW,
    controls.LEAD_4,
)
def table4_complete(scope: Scope) -> list[int]:
    return sorted({k for k in scope.table_4 if k <= scope.bound} ^ set(scope.prime_ks))


def is_about(scope: Scope, k: int, path: Path) -> bool:
    """Whether the file claims that J_k is prime, by a large enough order on the paper's curve
    modulo J_k. So its numbers, and not only its labels, belong to this k."""
    N = scope.sequence.J(k)
    labels = {"format": "jk-certificate", "kind": "pomerance", "sequence": "J", "k": k}
    try:
        found = {"sequence": "J", **json.loads(path.read_bytes())}
        A, x, r = (ZZ(found[key]) for key in ("A", "x", "r"))
    except (KeyError, RecursionError, TypeError, ValueError):
        return False
    return bool(
        all(found.get(key) == label for key, label in labels.items())
        and all(0 <= n < N for n in (A, x))
        and scope.form.A.minpoly().numerator()(A) % N == 0
        and 0 < r <= N.nbits() + 1
        and REAL(2) ** r > hasse(REAL(N))
    )


@claim(
    "Table 4",
    "The k with a row and no certificate of their own in proofs/primes, or the reverse",
    CHECKED,
    "each one's k, curve and order; its doublings only for k <= 10 * {bound}",
    controls.COMPOSITE_ROW,
    controls.LEAD_4,
)
def table4_certified(scope: Scope) -> list[int]:
    names = (re.fullmatch(r"J([1-9][0-9]*)\.json", p.name) for p in scope.certificates.iterdir())
    paths = {int(name[1]): scope.certificates / name[0] for name in names if name}

    def holds(k: int) -> bool:
        if not is_about(scope, k, paths[k]):
            return False
        outcomes = files.audit_file(str(paths[k]))
        return k > 10 * scope.bound or [o["status"] for o in outcomes] == ["prime"]

    rows = set(scope.table_4)
    return sorted(k for k in rows | paths.keys() if not (k in rows and k in paths and holds(k)))


section.cite(
    "sieve_survivors",
    "Section 5.2",
    "The k <= 10^6 that survive the sieve to 2^35",
    "too long for this script: `jkprime sieve` recomputes it",
    recorded=93_706,
)


@claim(
    "Section 5.2",
    "The rows of Table 4 with under a million bits",
    PROVED,
    "as norms",
    controls.ALPHA_SQUARED,
)
def million_bits(scope: Scope) -> int:
    return sum(scope.sequence.J(k).nbits() < 10**6 for k in scope.table_4)
