"""Ranges of k, and how deep each has been sieved."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

PAGE = 2**14  # the most k to read or write at once


def pages(first: int, last: int) -> Iterator[tuple[int, int]]:
    """Cut first..last into ranges (first, last) that are small enough to hold in memory."""
    for start in range(first, last + 1, PAGE):
        yield start, min(start + PAGE - 1, last)


class Window(NamedTuple):
    """Every prime up to `depth` has been tried on the k of first..last."""

    first: int
    last: int
    depth: int


def joined(windows: Iterable[Window]) -> list[Window]:
    """Neighbours of one depth become one window, and empty windows go.

    >>> joined([Window(1, 5, 9), Window(6, 8, 9), Window(9, 8, 0), Window(10, 12, 9)])
    [Window(first=1, last=8, depth=9), Window(first=10, last=12, depth=9)]
    """
    result: list[Window] = []
    for window in sorted(window for window in windows if window.first <= window.last):
        if result and (result[-1].last + 1, result[-1].depth) == (window.first, window.depth):
            window = window._replace(first=result.pop().first)
        result.append(window)
    return result


def covering(windows: Iterable[Window], first: int, last: int) -> list[Window]:
    """Return what lies in first..last of these ordered windows, with each gap at depth 0."""
    result, due = [], first
    for window in windows:
        start, end = max(window.first, first), min(window.last, last)
        if start <= end:
            result += [Window(due, start - 1, 0), Window(start, end, window.depth)]
            due = end + 1
    return joined([*result, Window(due, last, 0)])
