"""Sets each claim beside its printed value, and tries its negative controls."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from jksage.paper.claims import CHECKED, PaperClaim, Recompute
from jksage.paper.controls import Control
from jksage.paper.printed import Printed
from jksage.paper.scope import Scope
from jksage.paper.sections import CLAIMS
from jksage.paper.surveys import Survey
from jksage.paper.values import agrees, show

FAILURES = ("MISMATCH", "BLIND")


@dataclass(frozen=True)
class Trial:
    """What a claim gives under one of its controls."""

    control: Control
    found: Any
    noticed: bool


@dataclass(frozen=True)
class Finding:
    """All that the audit found out about one claim."""

    claim: PaperClaim
    printed: Any
    recomputed: Any
    visited: Survey | None
    outcome: str  # agrees, erratum, cited, or one of FAILURES
    note: str
    trials: tuple[Trial, ...]


def _answer(result: Any) -> Any:
    return result.answer if isinstance(result, Survey) else result


def _compare(claim: PaperClaim, given: Any, value: Any, erratum: dict[str, Any] | None) -> str:
    if given is None or value is None:  # as only a citation without a figure may be
        return "cited" if given is value and not (erratum or claim.recompute) else "MISMATCH"
    if erratum:  # It excuses one known difference, and no other.
        as_listed = agrees(erratum["correct"], value) and agrees(erratum["printed"], given)
        holds = as_listed and not agrees(given, value)
    else:
        holds = agrees(given, value)
    if not holds:
        return "MISMATCH"
    if not claim.recompute:
        return "cited"
    return "erratum" if erratum else "agrees"


def _try_control(recompute: Recompute, control: Control, scope: Scope, right: Any) -> Trial:
    """A change is noticed if the answer is another, which would not pass for the right one."""
    found, usual = _answer(recompute(control.applied_to(scope))), _answer(recompute(scope))
    return Trial(control, found, show(found) != show(usual) and not agrees(right, found))


def examine(claim: PaperClaim, printed: Printed) -> Finding:
    """Recompute one claim, compare it with the printed value, and try its controls."""
    given, erratum = printed.values[claim.name], printed.errata.get(claim.name)
    note = show(erratum["note"]) if erratum else ""
    if not claim.recompute:
        outcome = _compare(claim, given, claim.recorded, erratum)
        return Finding(claim, given, None, None, outcome, note, ())
    result = claim.recompute(printed.scope)
    visited = result if isinstance(result, Survey) else None
    outcome = _compare(claim, given, _answer(result), erratum)
    trials = []
    if outcome != "MISMATCH":
        right = erratum["correct"] if erratum else given
        trials = [_try_control(claim.recompute, c, printed.scope, right) for c in claim.controls]
        saw_nothing = claim.sage_status == CHECKED and not (visited and visited.cases)
        if saw_nothing or not trials or not all(trial.noticed for trial in trials):
            outcome = "BLIND"
    return Finding(claim, given, _answer(result), visited, outcome, note, tuple(trials))


def review(printed: Printed) -> Iterator[Finding]:
    """The finding on each claim, in the paper's order, as soon as it is known."""
    return (examine(claim, printed) for claim in CLAIMS)
