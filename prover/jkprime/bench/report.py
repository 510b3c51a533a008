"""The benchmark's results as tables and as a plot."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jkprime.storage.files import atomic_write


def _sets(results: dict[str, Any]) -> list[str]:
    return list(dict.fromkeys(name for row in results["rows"] for name in row["fft"]))


def _cells(*cells: object) -> str:
    return "| " + " | ".join(f"{cell!s:>12}" for cell in cells) + " |"


def _time(seconds: float | None) -> str:
    if seconds is None:
        return "-"
    return f"{seconds:,.0f} s" if seconds >= 100 else f"{seconds:.3g} s"


def tables(results: dict[str, Any]) -> Iterator[str]:
    """Yield what `suite.measure` found, as lines of Markdown that also read well on a terminal."""
    yield f"CPU time on one core, scaled up from {results['rounds']} rounds of sampled steps.\n"
    yield _cells("k", "gmpy2 step 2", "FLINT step 2", "gmpy2 proof")
    yield _cells(*["---:"] * 4)
    for row in results["rows"]:
        times = (row[key] for key in ("gmpy2_screening", "flint_screening", "gmpy2_proof"))
        yield _cells(row["k"], *map(_time, times))
    for name in _sets(results):
        yield f"\nThe fft engine on {name}, with its ratios to gmpy2:\n"
        yield _cells("k", "length", "squaring", "of peak", "screening", "ratio", "proof", "ratio")
        yield _cells(*["---:"] * 8)
        for row in results["rows"]:
            if fft := row["fft"].get(name):
                yield _cells(
                    row["k"],
                    fft["length"],
                    f"{fft['squaring'] * 1e6:,.1f} us",
                    f"{fft['share_of_peak']:.0%}",
                    _time(fft["screening"]),
                    f"{fft['screening_ratio']:.0f}x",
                    _time(fft["proof"]),
                    f"{fft['proof_ratio']:.0f}x",
                )
        yield f"\nF_k of as many bits on {name}, with its times over those of J_k:\n"
        yield _cells("k", "length", "screening", "over J", "proof", "over J")
        yield _cells(*["---:"] * 6)
        for other in (row["fft"][name]["F"] for row in results["rows"] if name in row["fft"]):
            yield _cells(
                other["k"],
                other["length"],
                _time(other["screening"]),
                f"{other['screening_over_J']:.2f}",
                _time(other["proof"]),
                f"{other['proof_over_J']:.2f}",
            )
    if command := results.get("command"):
        yield (
            f"\n`jkprime prove {command['k']} --no-check --jobs 1`, run in full: "
            f"{_time(command['seconds'])} against {_time(command['gmpy2_proof'])}, "
            f"{command['ratio']:.0f}x."
        )
    if sieve := results.get("sieve"):
        yield f"\nSieving k <= {sieve['last']:,} by one prime near {sieve['near']:,}:\n"
        yield _cells("method", "time", "ratio", "F_k over J_k")
        yield _cells(*["---:"] * 4)
        yield _cells("recurrence", f"{sieve['recurrence_seconds'] * 1e6:,.0f} us", "1x", "-")
        for name, seconds in sieve["logarithm_seconds"].items():
            ratios = f"{sieve['ratios'][name]:,.0f}x", f"{sieve['F_over_J'][name]:.2f}"
            yield _cells(name, f"{seconds * 1e6:.3f} us", *ratios)


def plot(results: dict[str, Any], path: str) -> None:
    """Draw what `suite.measure` found into `path`, in the format that its suffix names. Needs
    matplotlib, and raises as `atomic_write` does."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    figure.supxlabel("J_k on one core. Times and ratios are scaled up from samples.", size="small")
    rows = results["rows"]
    panels = {"screening": "Screening a candidate (step 2)", "proof": "A whole proof"}
    for axes, (work, title) in zip(figure.subplots(1, 2, sharey=True), panels.items(), strict=True):
        for library, label, style in (("gmpy2", "gmpy2", "o-"), ("flint", "python-flint", "x:")):
            if rows[0].get(f"{library}_{work}"):
                times = [row[f"{library}_{work}"] for row in rows]
                axes.loglog([row["k"] for row in rows], times, style, color="0.4", label=label)
        for i, name in enumerate(_sets(results)):
            served = [(row["k"], row["fft"][name]) for row in rows if name in row["fft"]]
            ks, times = [k for k, _ in served], [fft[work] for _, fft in served]
            axes.loglog(ks, times, "o-", color=f"C{i}", label=f"jkprime, {name}")
            for k, fft in served[::-2] if i == 0 else []:
                ratio = f"{fft[f'{work}_ratio']:.0f}x"
                axes.annotate(
                    ratio,
                    (k, fft[work]),
                    (0, -14),
                    textcoords="offset points",
                    ha="center",
                    color="C0",
                )
        axes.set_xscale("log", base=2)
        axes.set(title=title, xlabel="k", ylabel="CPU seconds" if work == "screening" else "")
        axes.margins(0.08)
        axes.grid(alpha=0.3)
        axes.legend()
    image = io.BytesIO()
    figure.savefig(image, format=Path(path).suffix[1:].lower(), dpi=110)
    atomic_write(path, image.getvalue())
