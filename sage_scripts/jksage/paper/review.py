"""Sets each claim beside its printed value. Only this module opens the file of printed values."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from math import lcm
from pathlib import Path
from typing import Any

from jksage.console.command import MAX_K
from jksage.paper import (
    algorithm,
    background,
    endomorphism,
    extras,
    proof,
    sequence,
    table4,
    theorem,
)
from jksage.paper.claims import Claim, Recompute
from jksage.paper.controls import Control
from jksage.paper.scope import Scope
from jksage.paper.values import LONGEST_PERIOD, agrees, read_classes, show
from jksage.reading.json_objects import Unreadable, records

PAPER_VALUES = Path(__file__).resolve().parents[2] / "paper_values.json"
PARTS = (background, theorem, sequence, endomorphism, proof, algorithm, table4, extras)
CLAIMS = [claim for part in PARTS for claim in part.section]
MOST_ROWS = 200
FAILURES = ("MISMATCH", "BLIND")

# What a file of version 1 lacks, or leaves null.
SINCE_VERSION_1: dict[str, dict[str, Any]] = {
    "claims": {
        "prime_in_K": [],
        "never_rational": True,
        "third_condition": [],
        "module_structure": [],
        "annihilator": [],
        "table4_certified": [],
        "torsion": dict.fromkeys(("-1", "-5", "-6", "-17", "-111"), 2),
    },
    "errata": {
        "sieve_survivors": {"printed": 93707, "correct": 93706, "note": "see docs/sieve.md"}
    },
}


class BadValues(Exception):
    """The file of printed values cannot be used."""


@dataclass(frozen=True)
class Printed:
    values: dict[str, Any]
    errata: dict[str, dict[str, Any]]
    scope: Scope


@dataclass(frozen=True)
class Trial:
    """What a claim gives under one of its controls."""

    control: Control
    found: Any
    noticed: bool


@dataclass(frozen=True)
class Finding:
    claim: Claim
    method: str
    printed: Any
    recomputed: Any
    outcome: str  # agrees, erratum, cited, or one of FAILURES
    note: str
    trials: tuple[Trial, ...]


def read(path: Path) -> dict[str, Any]:
    """The file's one object, brought up to version 2."""
    with path.open("rb") as source:
        found = [record for _, record in islice(records(source), 2)]
    for fault in found:
        if isinstance(fault, Unreadable):
            raise fault
    if len(found) != 1 or not isinstance(data := found[0], dict):
        raise ValueError("it is not one JSON object")
    if data["format"] != "jk-paper-values" or repr(data["version"]) not in ("1", "2"):
        raise ValueError("it is not jk-paper-values, version 1 or 2")
    for key, added in SINCE_VERSION_1.items():
        if not isinstance(data[key], dict):
            raise ValueError(f"{key} is not an object")
        if data["version"] == 1:
            data[key] |= {name: v for name, v in added.items() if data[key].get(name) is None}
    return data


def subjects(values: dict[str, Any], ks: tuple[Any, ...], bound: int) -> Scope:
    if not all(type(k) is int and 0 < k <= MAX_K for k in ks) or len(set(ks)) < len(ks):
        raise ValueError("each row of table4 must have its own positive k")
    try:
        excluded = read_classes(values["excluded"])
        rows = tuple((int(a), read_classes(row)) for a, row in values["table_1_classes"].items())
    except (AttributeError, KeyError, TypeError, ValueError):
        raise ValueError("excluded and the rows of table_1_classes must be classes of k") from None
    if not all(0 < len(table) <= MOST_ROWS for table in (rows, ks)):
        raise ValueError(f"table_1_classes and table4 must have from 1 to {MOST_ROWS} rows")
    if lcm(*(row.period for _, row in rows)) > LONGEST_PERIOD:
        raise ValueError(f"the common period of table_1_classes is beyond {LONGEST_PERIOD:,}")
    return Scope(bound, excluded, rows, ks)


def entries(items: Any, keys: tuple[str, ...], name: str) -> list[dict[str, Any]]:
    if not isinstance(items, list) or any(
        not isinstance(item, dict) or not item.keys() >= set(keys) for item in items
    ):
        raise ValueError(f"each entry of {name} must be an object with {', '.join(keys)}")
    return items


def load(path: Path, bound: int) -> Printed:
    try:
        data = read(path)
        rows, errata = entries(data["table4"], ("k", "digits", "a"), "table4"), data["errata"]
        entries(list(errata.values()), ("printed", "correct", "note"), "errata")
        names = {claim.name for claim in CLAIMS}
        if odd := (data["claims"].keys() ^ (names - {"table4"})) | (errata.keys() - names):
            raise ValueError(f"the claim {min(odd)[:40]!a} is missing or unknown")
        values = data["claims"] | {"table4": {str(r["k"]): [r["digits"], r["a"]] for r in rows}}
        return Printed(values, errata, subjects(values, tuple(r["k"] for r in rows), bound))
    except KeyError as error:
        raise BadValues(f"{path}: the key {error} is missing") from None
    except (Unreadable, ValueError) as error:
        raise BadValues(f"{path}: {error}") from None


def compare(claim: Claim, given: Any, value: Any, erratum: dict[str, Any] | None) -> str:
    if given is None or value is None:  # as only a citation without a figure may be
        return "cited" if given is value and not (erratum or claim.recompute) else "MISMATCH"
    if erratum:  # It excuses one known difference, and no other.
        as_listed = agrees(erratum["correct"], value) and agrees(erratum["printed"], given)
        holds = as_listed and not agrees(given, value)
    else:
        holds = agrees(given, value)
    if not holds:
        return "MISMATCH"
    return "cited" if not claim.recompute else "erratum" if erratum else "agrees"


def try_control(recompute: Recompute, control: Control, scope: Scope, right: Any) -> Trial:
    """A change is noticed if the answer is another, which would not pass for the right one."""
    found = recompute(control.applied_to(scope))
    return Trial(control, found, show(found) != show(recompute(scope)) and not agrees(right, found))


def examine(claim: Claim, printed: Printed) -> Finding:
    given, erratum = printed.values[claim.name], printed.errata.get(claim.name)
    scope = printed.scope
    value = claim.recompute(scope) if claim.recompute else claim.recorded
    outcome, trials = compare(claim, given, value, erratum), []
    if claim.recompute and outcome != "MISMATCH":
        right = erratum["correct"] if erratum else given
        trials = [try_control(claim.recompute, c, scope, right) for c in claim.controls]
        if not trials or not all(trial.noticed for trial in trials):
            outcome = "BLIND"
    method, note = claim.method.format(bound=scope.bound), show(erratum["note"]) if erratum else ""
    return Finding(
        claim, method, given, value if claim.recompute else None, outcome, note, tuple(trials)
    )


def review(printed: Printed) -> Iterator[Finding]:
    return (examine(claim, printed) for claim in CLAIMS)
