"""When a printed value agrees with a recomputed one, and how either is shown."""

import re
from dataclasses import dataclass
from typing import Any

from sage.misc.parser import Parser
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from jksage.mathematics.classes import Classes, where
from jksage.mathematics.curves import Point
from jksage.mathematics.cycle import FUNCTIONS
from jksage.mathematics.field import Element, K, alpha, sqrt_minus_7
from jksage.mathematics.generators import simplest
from jksage.mathematics.montgomery import Montgomery
from jksage.mathematics.tables import excluded_classes

# All symbols of the cycle are here too, or Sage would convert its functions by position, not name.
_NAMES = [*"xyzaABCUVXZ", "a4", "a6", *FUNCTIONS.variable_names()]
SYMBOLS = PolynomialRing(K, list(dict.fromkeys(_NAMES))).fraction_field()
x, y, z, a, C, U, V, t, X, Y, Z, a4, a6 = map(SYMBOLS, [*"xyzaCUVtXYZ", "a4", "a6"])
LONGEST_FORMULA, LONGEST_PERIOD = 300, 10_000
SMALL_POWER = r"(?:\([^()^]*\)\^[0-5]|\w\^[0-9]{1,2})(?![0-9^])"


def pretty(z: Element) -> str:
    """An element as the paper would write it: in alpha, or in sqrt(-7) where that is shorter.

    >>> [pretty(z) for z in (-5 * alpha, -3 * sqrt_minus_7, alpha / 4 + 1)]
    ['-5*alpha', '-3*sqrt(-7)', '(9 + sqrt(-7))/8']
    """
    u, v = K(z).list()
    if u == 0 or v == 0:
        return str(K(z))
    s, t = u + v / 2, v / 2
    w = s.denominator().lcm(t.denominator())
    text = f"{s * w} + {t * w}*sqrt(-7)" if s else f"{t * w}*sqrt(-7)"
    text = re.sub(r"\b1\*", "", text.replace("+ -", "- "))
    return text if w == 1 else f"({text})/{w}"


def parse(text: str, **known: Element) -> Element:
    """A rational function of the symbols above, with alpha and sqrt(-7). Nothing is executed, and
    no power is large. Raises ValueError, SyntaxError or NameError for any other text.

    >>> parse("(1 + sqrt(-7))/2 - alpha + 2^3*a")
    8*a
    """
    plain = re.sub(SMALL_POWER, "s", str(text).replace("sqrt(-7)", "s").replace("**", "^"))
    if len(text) > LONGEST_FORMULA or not re.fullmatch(r"[-+*/()\w\s]*", plain):
        raise ValueError("not a short formula with small powers")
    names = {"alpha": SYMBOLS(alpha), **SYMBOLS.gens_dict(), **known}
    roots = {"sqrt": lambda n: SYMBOLS({-7: sqrt_minus_7}[n])}
    return SYMBOLS(Parser(make_int=ZZ, make_var=names, make_function=roots).parse_expression(text))


def constant(value: Element) -> Element:
    """A rational function without symbols, as an element of K."""
    return K(value.numerator()) / K(value.denominator())


def read_classes(printed: Any) -> Classes:
    """The set that {"period": m, "classes": [...]} stands for. Raises ValueError, KeyError or
    TypeError for anything else."""
    period, classes = printed["period"], printed["classes"]
    numbers = isinstance(classes, list) and all(type(n) is int for n in (period, *classes))
    if not (numbers and 0 < period <= LONGEST_PERIOD and all(0 <= n < period for n in classes)):
        raise ValueError("not a period with its classes")
    return Classes(period, frozenset(classes))


@dataclass(frozen=True)
class Formula:
    """Agrees with any expression for the same rational function."""

    value: Element

    def agrees(self, printed: Any) -> bool:
        """Whether the printed text is this function. Raises what `parse` raises."""
        return bool(parse(printed) == SYMBOLS(self.value))

    def __str__(self) -> str:
        top, bottom = SYMBOLS(self.value).numerator(), SYMBOLS(self.value).denominator()
        if bottom.is_constant():
            return pretty(K(top) / K(bottom)) if top.is_constant() else str(top / K(bottom))
        if top.is_constant():
            return f"({pretty(K(top) / bottom.lc())})/({bottom / bottom.lc()})"
        return f"({top / top.lc()})/({bottom / top.lc()})"


class SquareClass(Formula):
    """Agrees up to squares of K."""

    def agrees(self, printed: Any) -> bool:
        """Whether the printed text is this element times a square. Raises what `parse` raises."""
        ratio = constant(parse(printed)) / self.value
        return bool(ratio != 0 and ratio.is_square())


@dataclass(frozen=True)
class OnTheForm(Formula):
    """Agrees once A and B have their values."""

    form: Montgomery

    def agrees(self, printed: Any) -> bool:
        """Whether the printed text is this function on the form. Raises what `parse` raises."""
        return bool(parse(printed, A=SYMBOLS(self.form.A), B=self.form.B) == self.value)


@dataclass(frozen=True)
class Generator:
    """Agrees up to sign and torsion."""

    point: Point

    def agrees(self, printed: Any) -> bool:
        """Whether the printed [x, y] is this generator. Raises TypeError if it is no point."""
        return bool(simplest(self.point.curve()(printed)) == self.point)

    def __str__(self) -> str:
        return str(list(self.point.xy()))


@dataclass(frozen=True)
class Row:
    """The classes of a row of Table 1. They agree on the admissible k."""

    classes: Classes

    def agrees(self, printed: Any) -> bool:
        """Whether the printed classes are these. Raises what `read_classes` raises."""
        given, excluded = read_classes(printed), excluded_classes()
        kept = where((given | excluded).period, lambda k: k in given and k not in excluded)
        return kept.shortest() == self.classes.shortest()

    def __str__(self) -> str:
        return str(self.classes.shortest())


def agrees(printed: Any, value: Any) -> bool:
    """Whether a printed value is the recomputed one. One that cannot even be read is not.

    >>> agrees("-45*alpha", SquareClass(-5 * alpha)), agrees("5*alpha", SquareClass(-5 * alpha))
    (True, False)
    """
    try:
        if isinstance(value, dict):
            same_keys = printed.keys() == set(map(str, value))
            return same_keys and all(agrees(printed[str(key)], v) for key, v in value.items())
        if isinstance(value, list):
            same_length = isinstance(printed, list) and len(printed) == len(value)
            return same_length and all(map(agrees, printed, value))
        if isinstance(value, Classes):
            return read_classes(printed) == value
        if isinstance(value, Formula | Generator | Row):
            return value.agrees(printed)
        return isinstance(printed, bool) == isinstance(value, bool) and bool(printed == value)
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        NameError,
        RecursionError,
        SyntaxError,
        TypeError,
        ValueError,
    ):
        return False


def show(value: Any) -> str:
    """A printed or recomputed value, as one line of printable text.

    >>> show({"-1": {"period": 3, "classes": [0, 2]}, "-5": [], "-6": True})
    '-1: k = 0, 2 mod 3; -5: none; -6: yes'
    """
    if isinstance(value, dict) and value.keys() == {"period", "classes"}:
        try:
            return str(read_classes(value))
        except (TypeError, ValueError):
            return ascii(value)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {show(part)}" for key, part in value.items())
    if isinstance(value, list):
        return f"[{', '.join(map(show, value))}]" if value else "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "".join(c if c.isprintable() else "?" for c in str(value))
