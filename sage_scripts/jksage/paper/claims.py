"""What a claim is, and the list of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from jksage.field import J
from jksage.symbols import Classes
from jksage.tables import excluded_classes

FOR_ALL_K = "proved for all k"
PROVED = "proved"  # of a statement that has no k in it
CHECKED = "checked to a bound"
CITED = "cited"


@dataclass(frozen=True)
class Scope:
    """All that a claim may know: the bound, and the printed indices that some claims are about."""

    bound: int
    table_1: tuple[tuple[int, Classes], ...]
    table_4: tuple[int, ...]

    @cached_property
    def prime_ks(self) -> list[int]:
        return [k for k in range(2, self.bound + 1) if J(k).is_prime(proof=True)]

    @cached_property
    def admissible_ks(self) -> list[int]:
        return [k for k in range(2, self.bound + 1) if k not in excluded_classes()]


Recompute = Callable[[Scope], Any]


@dataclass(frozen=True)
class Claim:
    name: str
    place: str
    statement: str
    status: str
    method: str  # may mention {bound}
    recompute: Recompute | None


class Section(list[Claim]):
    """The claims of one stretch of the paper, in its order."""

    def claim(
        self, place: str, statement: str, status: str, method: str
    ) -> Callable[[Recompute], Recompute]:
        """Add the decorated function. Its name is the claim's key in the file of printed values."""

        def add(recompute: Recompute) -> Recompute:
            self.append(
                Claim(recompute.__name__, place, statement, status, method, cache(recompute))
            )
            return recompute

        return add

    def cite(self, name: str, place: str, statement: str, source: str) -> None:
        self.append(Claim(name, place, statement, CITED, source, None))
