"""Sets each claim beside its printed value. Only this module opens the file of printed values."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from jksage.command import MAX_K
from jksage.paper import algorithm, background, endomorphism, proof, sequence, theorem
from jksage.paper.claims import Claim, Scope
from jksage.paper.values import agrees, read_classes, show

PAPER_VALUES = Path(__file__).resolve().parents[2] / "paper_values.json"
PARTS = (background, theorem, sequence, endomorphism, proof, algorithm)
CLAIMS = [claim for part in PARTS for claim in part.section]


class BadValues(Exception):
    """The file of printed values cannot be used."""


@dataclass(frozen=True)
class Printed:
    values: dict[str, Any]  # null where the paper prints no value
    errata: dict[str, dict[str, Any]]
    scope: Scope


@dataclass(frozen=True)
class Finding:
    claim: Claim
    method: str
    printed: Any
    recomputed: Any
    outcome: str  # agrees, erratum, MISMATCH, cited or not printed
    note: str = ""


def load(path: Path, bound: int) -> Printed:
    try:
        data = json.loads(path.read_bytes())
        if (data["format"], data["version"]) != ("jk-paper-values", 1):
            raise ValueError("it is not jk-paper-values, version 1")
        ks = tuple(row["k"] for row in data["table4"])
        if (
            not ks
            or len(set(ks)) < len(ks)
            or any(type(k) is not int or not 0 < k <= MAX_K for k in ks)
        ):
            raise ValueError("table4 must have rows, each with its own positive k")
        values = {"table4": {str(r["k"]): [r["digits"], r["a"]] for r in data["table4"]}}
        values |= data["claims"]
        errata = {
            name: {key: e[key] for key in ("printed", "correct", "note")}
            for name, e in data["errata"].items()
        }
        names = {claim.name for claim in CLAIMS}
        if odd := (values.keys() ^ names) | (errata.keys() - names):
            raise ValueError(f"the claim {min(odd)!a} is missing or unknown")
        rows = tuple((int(a), read_classes(row)) for a, row in values["table_1_classes"].items())
    except KeyError as error:
        raise BadValues(f"{path}: the key {error} is missing") from None
    except (AttributeError, RecursionError, TypeError, ValueError) as error:
        raise BadValues(f"{path}: {error}") from None
    return Printed(values, errata, shared(Scope(bound, rows, ks)))


@cache
def shared(scope: Scope) -> Scope:
    """The first scope equal to this one, which may already know its primes."""
    return scope


def examine(claim: Claim, printed: Printed) -> Finding:
    given, erratum = printed.values[claim.name], printed.errata.get(claim.name)
    value = claim.recompute(printed.scope) if claim.recompute else None
    if claim.recompute is None:
        outcome = "cited"
    elif erratum:
        # An erratum excuses one known difference, and no other.
        as_listed = agrees(erratum["correct"], value) and agrees(erratum["printed"], given)
        outcome = "erratum" if as_listed and not agrees(given, value) else "MISMATCH"
    elif given is None:
        outcome = "not printed"
    else:
        outcome = "agrees" if agrees(given, value) else "MISMATCH"
    method = claim.method.format(bound=printed.scope.bound)
    return Finding(claim, method, given, value, outcome, show(erratum["note"]) if erratum else "")


def review(printed: Printed) -> Iterator[Finding]:
    return (examine(claim, printed) for claim in CLAIMS)
