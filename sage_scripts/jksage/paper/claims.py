"""What a claim is, and the list of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from jksage.paper.controls import Control
from jksage.paper.scope import Scope

FOR_ALL_K = "proved for all k"
PROVED = "proved"  # of a statement that has no k in it
CHECKED = "checked to a bound"
CITED = "cited"
NOT_IN_THE_PAPER = "Not in the paper"

Recompute = Callable[[Scope], Any]


@dataclass(frozen=True)
class Claim:
    name: str
    place: str
    statement: str
    status: str
    method: str  # may mention {bound}
    recompute: Recompute | None
    controls: tuple[Control, ...] = ()
    recorded: Any = None  # what the source of a cited claim found, if that is a value

    @property
    def in_paper(self) -> bool:
        return self.place != NOT_IN_THE_PAPER


class Section(list[Claim]):
    """The claims of one stretch of the paper, in its order."""

    def claim(
        self, place: str, statement: str, status: str, method: str, *controls: Control
    ) -> Callable[[Recompute], Recompute]:
        """Add the decorated function. Its name is the claim's key in the file of printed values."""

        def add(recompute: Recompute) -> Recompute:
            name = recompute.__name__
            self.append(Claim(name, place, statement, status, method, cache(recompute), controls))
            return recompute

        return add

    def cite(
        self, name: str, place: str, statement: str, source: str, recorded: Any = None
    ) -> None:
        self.append(Claim(name, place, statement, CITED, source, None, recorded=recorded))
