"""A claim that is checked case by case. The loop that checks the cases also counts them, so what
the audit reports is what it did, and not what it was asked to do."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from jksage.mathematics.reductions import Reduction
from jksage.mathematics.tables import Twist, table_1
from jksage.paper.scope import Scope


@dataclass(frozen=True)
class Survey:
    """What a run over cases found, and how far it went."""

    answer: Any  # the claim's value: the exceptions, unless the claim makes another of them
    exceptions: list[Any]
    cases: int
    letter: str
    largest: int | None

    def __str__(self) -> str:
        if self.largest is None:
            return "no case"
        return f"{self.cases} cases, to {self.letter} = {self.largest}"


def survey(cases: Iterable[Any], holds: Callable[..., bool], letter: str = "k") -> Survey:
    """Call `holds` on each case, which is a number, or a list of arguments that starts with one.

    `letter` is the name of that number.

    >>> found = survey([[2, -1], [3, -5], [4, -1]], lambda k, a: a == -1)
    >>> found.answer, str(found)
    ([[3, -5]], '3 cases, to k = 4')
    """
    exceptions, visited = [], []
    for case in cases:
        arguments = case if isinstance(case, list) else [case]
        if not holds(*arguments):
            exceptions.append(case)
        visited.append(arguments[0])
    return Survey(exceptions, exceptions, len(visited), letter, max(visited, default=None))


def survey_reductions(scope: Scope, holds: Callable[[Reduction, Twist], bool]) -> Survey:
    """A survey of the [k, a] with J_k prime, for all five twists.

    `holds` is given the scope's curve, and beside it the paper's twist, whose sets it is held to.
    """
    twists = {twist.a: twist for twist in table_1().twists}
    cases = ([k, a] for k in scope.prime_ks for a in twists)
    return survey(cases, lambda k, a: holds(scope.reduction(k, a), twists[a]))
