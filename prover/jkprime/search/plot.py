"""The primes found against the number expected."""

import io
from itertools import accumulate
from math import sqrt
from pathlib import Path

from jkprime.errors import JkprimeError
from jkprime.search.expected import survivors
from jkprime.search.folder import SearchFolder
from jkprime.storage.files import PathLike, atomic_write, names_gzip

FORMATS = ("png", "svg", "pdf")
MOST_POINTS = 600


def require_drawable(path: PathLike) -> str:
    """Return the format that the name asks for. Raises `JkprimeError` if there is none."""
    name = Path(path).with_suffix("") if names_gzip(path) else Path(path)
    kind = name.suffix[1:].lower()
    if kind not in FORMATS:
        raise JkprimeError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    return kind


def draw(path: PathLike, state: SearchFolder, ranges: list[tuple[int, int]]) -> None:
    """Plot the decided k of these ranges in `path`. Raises `JkprimeError` if that cannot be."""
    kind, term = require_drawable(path), f"{state.sequence.name}_k"
    tallies = [tally for part in ranges for tally in state.tallies(*part)]
    primes = [k for tally in tallies for k in tally.primes]
    groups = [group for tally in tallies if (group := survivors(state.sequence, tally)).decided]
    if not groups:
        raise JkprimeError("nothing to plot: no survivor has been decided yet")
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise JkprimeError("--plot needs matplotlib: install jkprime's extra [plot]") from error

    start, end = min([groups[0].k, *primes]), max([groups[-1].k, *primes])
    means = accumulate(g.decided * g.chance for g in groups)
    variances = accumulate(g.decided * g.chance * (1 - g.chance) for g in groups)
    points: list[tuple[int, float, float]] = []
    for group, mean, variance in zip(groups, means, variances, strict=True):
        k = end if group is groups[-1] else group.k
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
        label=rf"expected (heuristic), $\sum e^\gamma \ln L \,/ \ln {term}$: {points[-1][1]:.1f}",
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
    where = ", ".join(f"{first:,} to {last:,}" for first, last in ranges)
    title = f"Prime ${term}$ among the decided $k$ from {where}"
    axes.set(xscale="log" if end > 20 * start else "linear", title=title)
    axes.set(xlabel="$k$", ylabel=f"prime ${term}$ so far", ylim=(0, None))
    axes.grid(alpha=0.25)
    axes.legend(loc="upper left")
    picture = io.BytesIO()
    figure.savefig(picture, format=kind)
    atomic_write(path, picture.getvalue())
