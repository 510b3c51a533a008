"""Decide every J_k of a range in Sage alone, and write the certificates as a census.

    sage -python sage_scripts/certify.py 1..1000 -o census.jsonl

Each certificate is verified, by the rules of audit.py, before it is written.

>>> line(certify(8))
'{"kind": "factor", "k": 8, "factor": "0x3"}\\n'
>>> line(certify(10))
'{"kind": "pomerance", "k": 10, "A": "0x2c", "x": "0x3cf", "r": 8}\\n'
"""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from pathlib import Path

from jksage import command, curves, modular, tables, verify
from jksage.field import J, reduction
from jksage.verify import Certificate

TRIAL_DIVISION = 10_000
LAST_BASE = 100


class NotProved(Exception):
    """Neither primality nor compositeness could be proved."""


def on_the_curve(k: int) -> Certificate | None:
    """The multiple of P_a that has order 2^r if J_k is prime, moved to the Montgomery curve."""
    index = max(k, 2)  # Theorem 4.1 needs k > 1, and J_1 = J_2
    twist, N = tables.table_1().twist(index), J(k)
    if twist is None:
        return None
    r = next(r for r in count(N.nbits() // 2) if (2**r - 1) ** 2 > 4 * N)
    chain = modular.doubles(modular.reduce_point(index, twist.a, twist.P))
    with suppress(StopIteration, ZeroDivisionError):
        Q = next(islice(chain, index + 1 - r, None))
        form, reduce = curves.montgomery(twist.a), reduction(index, Q[0].parent())
        x = reduce(form.B) * (Q[0] - reduce(form.gamma))
        return {"kind": "pomerance", "k": k, "A": reduce(form.A).lift(), "x": x.lift(), "r": r}
    return None


def attempts(k: int) -> Iterator[Certificate | None]:
    """Candidate certificates, the cheapest first."""
    yield {"kind": "factor", "k": k, "factor": J(k).trial_division(TRIAL_DIVISION)}
    yield {"kind": "witness", "k": k, "base": 2}
    yield on_the_curve(k)
    yield from ({"kind": "witness", "k": k, "base": base} for base in range(3, LAST_BASE + 1))


def certify(k: int) -> Certificate:
    for certificate in filter(None, attempts(k)):
        with suppress(verify.Invalid):
            verify.verdict(certificate)
            return certificate
    raise NotProved(f"J_{k} fails on the curve, yet no base up to {LAST_BASE} is a witness")


def line(certificate: Certificate) -> str:
    big = ("A", "x", "factor", "base")
    members = {key: hex(int(v)) if key in big else v for key, v in certificate.items()}
    return json.dumps(members) + "\n"


def census(ks: range, primes: list[int]) -> Iterator[str]:
    """The lines of the census. The k of each prime is added to `primes` on the way."""
    header = {"format": "jk-certificate", "version": 1, "kind": "census"}
    yield line(header | {"from": ks[0], "to": ks[-1]})
    for k in ks:
        certificate = certify(k)
        if certificate["kind"] == "pomerance":
            primes.append(k)
            print(f"J_{k} is prime", file=sys.stderr)
        yield line(certificate)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = command.parser(__doc__)
    parser.add_argument("range", type=command.k_range, metavar="A..B", help="the k to decide")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: print it")
    options = parser.parse_args(arguments)
    primes: list[int] = []
    try:
        if options.output:
            command.write(options.output, census(options.range, primes))
        else:
            sys.stdout.writelines(census(options.range, primes))
    except NotProved as error:
        print(f"not proved: {error}", file=sys.stderr)
        return 1
    print(f"{len(primes)} prime, {len(options.range) - len(primes)} composite", file=sys.stderr)
    return 0


if __name__ == "__main__":
    command.run(main)
