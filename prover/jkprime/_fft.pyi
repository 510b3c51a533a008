"""The native kernels (docs/fft.md).

An element is two int32 for each digit. The arithmetic works in place without the GIL, and returns
its worst round-off. Every product brings a spare factor conjugate(alpha). An unfit length, name or
element raises `ValueError`.
"""

from array import array

class Transform:
    """An opaque capsule with the tables for one term, which threads may share."""

def instruction_sets() -> list[str]:
    """Return those of this processor, fastest first."""

def cost(length: int, instruction_set: str, /) -> float:
    """Return the modelled vector operations of a squaring, or 0 if there is no such length."""

def transform(sequence: str, k: int, length: int, instruction_set: str, /) -> Transform:
    """Return the tables for arithmetic modulo J_k or F_k."""

def places(transform: Transform, /) -> list[int]:
    """Return the power of alpha that each digit counts."""

def power(transform: Transform, x: array[int], multipliers: bytes, /) -> float:
    """Replace x by m x^2, for each multiplier m in turn."""

def multiply(transform: Transform, x: array[int], y: array[int], /) -> float:
    """Replace x by xy."""

def add(transform: Transform, x: array[int], y: array[int], m: int, /) -> float:
    """Replace x by x + my, with no spare factor."""

def chain(
    transform: Transform, U: array[int], V: array[int], doubling: bool, count: int, /
) -> float:
    """Multiply the point (U : V) by 2^count if `doubling`, or else by alpha^count."""

def doublings(
    transform: Transform, U: array[int], V: array[int], Y: array[int], count: int, /
) -> float:
    """Multiply the point by 2^count, with its Y."""

def peak(instruction_set: str, rounds: int, /) -> float:
    """Run multiply-adds at the processor's peak rate, and return the flops done."""
