"""What a claim is."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from jksage.paper.controls import Control
from jksage.paper.scope import Scope

# The statuses
IN_COQ = "proved in Coq"
FOR_ALL_K = "proved for all k"
PROVED = "proved"  # of a statement that has no k in it
CHECKED = "checked to a bound"
CITED = "cited"

# Methods that many claims share
BY_INTERVALS = "intervals, which enclose all large k at once"
FROM_POINTS = "from the curve's points, for all five twists and each prime J_k"
SYMBOLIC = "with x and a symbolic"

Recompute = Callable[[Scope], Any]


@dataclass(frozen=True)
class PaperClaim:
    """One statement, with the way in which it is established."""

    name: str
    place: str
    statement: str
    sage_status: str  # what this audit alone establishes
    method: str
    in_paper: bool
    recompute: Recompute | None = None
    controls: tuple[Control, ...] = ()
    theorems: tuple[str, ...] = ()  # those of Statements.v that state the claim in full
    recorded: Any = None  # what the source of a cited claim found, if that is a value

    @property
    def status(self) -> str:
        """The strongest way in which it is established."""
        return IN_COQ if self.theorems else self.sage_status


@dataclass
class Section:
    """The claims of one stretch of the paper, in its order."""

    title: str
    in_paper: bool = True
    claims: list[PaperClaim] = field(default_factory=list)

    def claim(
        self, place: str, status: str, method: str, *controls: Control, coq: str = ""
    ) -> Callable[[Recompute], Recompute]:
        """A decorator that adds a function as a claim, with its docstring for the statement.

        `coq` names the theorems that prove it, with spaces between. A claim that is checked to a
        bound must return a Survey.
        """

        def add(recompute: Recompute) -> Recompute:
            statement = " ".join((recompute.__doc__ or "").split()).removesuffix(".")
            labels = (recompute.__name__, place, statement, status, method, self.in_paper)
            self.claims.append(PaperClaim(*labels, cache(recompute), controls, tuple(coq.split())))
            return recompute

        return add

    def cite(
        self, name: str, place: str, statement: str, source: str, recorded: Any = None
    ) -> None:
        """Add a claim that is not recomputed. `recorded` is the source's figure, if it has one."""
        labels = (name, place, statement, CITED, source, self.in_paper)
        self.claims.append(PaperClaim(*labels, recorded=recorded))
