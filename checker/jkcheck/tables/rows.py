"""Verified tables, written as the paper writes them."""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm
from typing import Any

from jkcheck.tables.ring import K


def _number(z: K) -> str:
    s, t = z.u + Fraction(z.v, 2), Fraction(z.v, 2)
    w = lcm(s.denominator, t.denominator)
    if z.v == 0:
        return str(z.u)
    if z.u == 0:
        return _times(z.v, "alpha")
    root = _times(t * w, "sqrt(-7)")
    text = f"{s * w} + {root}".replace("+ -", "- ") if s else root
    return text if w == 1 else f"({text})/{w}"


def _times(n: Fraction | int, name: str) -> str:
    return name if n == 1 else f"-{name}" if n == -1 else f"{n} {name}"


def _form(f: list[K]) -> str:
    """Twice the form in x and a, which is the paper's scale."""
    monomials = ["a", "x"] if len(f) == 2 else ["a^2", "a x", "x^2"]
    terms = [f"({_number(K(2) * c)}) {monomial}" for c, monomial in zip(f, monomials, strict=True)]
    return " + ".join(reversed(terms))


def _listed(period: int, classes: list[int]) -> str:
    if len(classes) in (0, period):
        return "every k > 1" if classes else "no k"
    return f"k = {', '.join(map(str, classes))} mod {period}"


def _shortest(classes: list[int], modulus: int, free: list[int]) -> str:
    """The classes to the least modulus, which may take in any of those that are `free`."""
    allowed = {*classes, *free}
    for m in range(1, modulus + 1):
        if modulus % m == 0 and all(allowed >= {*range(c % m, modulus, m)} for c in classes):
            break
    return _listed(m, sorted({c % m for c in classes}))


def rows(tables: dict[str, Any]) -> Iterator[str]:
    """A sentence for each row and constant of the tables, under its place in the paper."""
    twists, modulus, excluded = tables["twists"], tables["modulus"], tables["excluded"]
    for entry in tables["bad_primes"]:
        p, m = entry["p"], entry["period"]
        yield f"Lemma 4.5: m_{p} = {m}, and {p} divides J_k for {_listed(m, entry['classes'])}"
    yield f"Theorem 4.1: excluded are {_shortest(excluded, modulus, [])}"
    for t in twists:
        row = _shortest(t["classes"], modulus, excluded)
        yield f"Table 1: a = {t['a']}, P_a = {tuple(t['point'])} for {row}"
    for t in twists:
        yield f"Table 2: S_{t['a']} is {_listed(**t['S'])}"
    for name, factor in (("x", ""), ("y", "y ")):
        top, bottom = (_form(tables["alpha"][f"{name}_{part}"]) for part in ("num", "den"))
        yield f"Lemma 4.11: alpha takes {name} to {factor}[{top}] / [{bottom}]"
    yield "Lemma 4.11: " + ", ".join(f"delta_{t['a']} = {_number(t['delta'])}" for t in twists)
    for t in twists:
        yield f"Lemma 4.13: T_{t['a']} is {_listed(**t['T'])}"
    a, gamma, B = (twists[0][key] for key in ("a", "gamma", "B"))
    constants = {"gamma/a": gamma * K(Fraction(1, a)), "a B": B * K(a), **tables["montgomery"]}
    yield "Section 5.1: " + ", ".join(f"{name} = {_number(z)}" for name, z in constants.items())
