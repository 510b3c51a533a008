"""The primes found against the number expected."""

import io
from collections.abc import Sequence
from itertools import accumulate
from math import sqrt
from pathlib import Path

from jkprime.errors import JkprimeError
from jkprime.storage.files import PathLike, atomic_write

FORMATS = ("png", "svg", "pdf")
MOST_POINTS = 600


def draw(
    path: PathLike, primes: Sequence[int], chances: Sequence[tuple[int, float]], title: str
) -> None:
    """`chances` is (k, its chance to be prime) for each survivor that has been decided, by k."""
    kind = Path(path).suffix[1:].lower()
    if kind not in FORMATS:
        raise JkprimeError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    if not chances:
        raise JkprimeError("nothing to plot: no survivor has been decided yet")
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise JkprimeError("--plot needs matplotlib: install jkprime's extra [plot]") from error

    start, end = chances[0][0], chances[-1][0]
    means = accumulate(p for _, p in chances)
    variances = accumulate(p * (1 - p) for _, p in chances)
    points: list[tuple[int, float, float]] = []
    for (k, _), mean, variance in zip(chances, means, variances, strict=True):
        if not points or k == end or k >= points[-1][0] * (end / start) ** (1 / MOST_POINTS):
            points.append((k, mean, sqrt(variance)))
    ks = [k for k, _, _ in points]

    figure = Figure(figsize=(8, 4.5), dpi=110, layout="constrained")
    axes = figure.subplots()
    axes.step(
        [start, *primes, end],
        [*range(len(primes) + 1), len(primes)],
        where="post",
        color="#1f4e9c",
        label=f"primes found: {len(primes)}",
    )
    axes.plot(
        ks,
        [mean for _, mean, _ in points],
        "--",
        color="#c45a00",
        label=rf"expected (heuristic), $\sum e^\gamma \ln L \,/ \ln J_k$: {points[-1][1]:.1f}",
    )
    axes.fill_between(
        ks,
        [max(mean - 2 * spread, 0) for _, mean, spread in points],
        [mean + 2 * spread for _, mean, spread in points],
        color="#c45a00",
        alpha=0.13,
        linewidth=0,
        label="two standard deviations, if survivors are independent",
    )
    axes.set(xscale="log" if end > 20 * start else "linear", title=title)
    axes.set(xlabel="$k$", ylabel="prime $J_k$ so far", ylim=(0, None))
    axes.grid(alpha=0.25)
    axes.legend(loc="upper left")
    picture = io.BytesIO()
    figure.savefig(picture, format=kind)
    atomic_write(path, picture.getvalue())
