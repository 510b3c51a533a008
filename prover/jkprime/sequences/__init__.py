"""What each sequence is: its ring, its values and the constants of its curve."""

from collections.abc import Mapping
from typing import Any

from jkprime.errors import JkprimeError
from jkprime.sequences.f import F
from jkprime.sequences.j import J
from jkprime.sequences.sequence import Sequence, Term

__all__ = ["SEQUENCES", "F", "J", "Sequence", "Term", "sequence_named", "sequence_of"]
SEQUENCES: dict[str, Sequence] = {"J": J, "F": F}


def sequence_named(name: str | Sequence) -> Sequence:
    """The sequence that a name, or the object itself, stands for. Raises `JkprimeError` if none.

    >>> sequence_named("F") is sequence_named(F) is F
    True
    """
    name = name.name if isinstance(name, Sequence) else name
    if not isinstance(name, str) or name not in SEQUENCES:
        raise JkprimeError(f"there is no sequence {name!r}; choose from {', '.join(SEQUENCES)}")
    return SEQUENCES[name]


def sequence_of(fields: Mapping[str, Any]) -> Sequence:
    """The one that a file names. A file that names none is about J."""
    return sequence_named(fields.get("sequence", "J"))
