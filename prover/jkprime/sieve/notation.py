"""Terms and factors as people and PFGW write them."""

import re

from gmpy2 import mpz

from jkprime.sequences import SEQUENCES, Sequence

_TERM = re.compile(r"([A-Z])(?: ?\( ?([0-9]+) ?\)|_?([0-9]+)|_\{([0-9]+)\})", re.I | re.ASCII)
_EXPONENT = re.compile(r"[0-9]\^\(([0-9]+)\+")
FACTORS = re.compile(r" (?:has factors|trivially factors as): ?")
_POWER = re.compile(r" ?([0-9]+)(?:\^[0-9]+)? ?")


def expression(sequence: Sequence, k: str) -> str:
    """The k-th term, for PFGW.

    >>> expression(SEQUENCES["F"], "$a")
    '4^($a+2)-4*lucasV(1,4,$a)+1'
    """
    q = sequence.ring.q
    return f"{q}^({k}+2){sequence.c:+}*lucasV(1,{q},{k})+1"


def decimal(text: object) -> int:
    """Return the value of any number of decimal digits, and 0 for anything else."""
    if not (isinstance(text, str) and text.isascii() and text.isdigit()):
        return 0
    return int(text) if len(text) < 100 else int(mpz(text, 10))  # Python's own has a limit


def term_in(text: str) -> tuple[str, int] | None:
    """Return the name of the sequence and k, or None if the text is no term."""
    if match := _TERM.fullmatch(text.strip()):
        name, digits = filter(None, match.groups())
        return (name.upper(), decimal(digits)) if name.upper() in SEQUENCES else None
    plain = text.replace(" ", "").lower()
    if match := _EXPONENT.match(plain):
        for name, sequence in SEQUENCES.items():
            if plain == expression(sequence, match[1]).lower():
                return name, decimal(match[1])
    return None


def factors_in(text: str) -> list[tuple[str, int, int]]:
    """(sequence, k, factor) for each factor that a single-spaced line claims, if it is such a line.

    >>> factors_in("5 | J_6"), factors_in("2^(6+2)+2*lucasV(1,2,6)+1 has factors: 5^2*11")
    ([('J', 6, 5)], [('J', 6, 5), ('J', 6, 11)])
    """
    if words := FACTORS.search(text):
        subject, product = text[: words.start()], text[words.end() :]
    else:
        product, _, subject = text.partition("|")
        if not product.strip().isdigit():
            return []
    term, powers = term_in(subject), [_POWER.fullmatch(power) for power in product.split("*")]
    if not (term and all(powers)):
        return []
    return [(*term, decimal(power[1])) for power in powers if power]
