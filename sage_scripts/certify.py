"""Decide every J_k or F_k of a range in Sage alone, and write the certificates as a census.

    sage -python sage_scripts/certify.py 1..1000 -o census.jsonl
    sage -python sage_scripts/certify.py 1..500 --sequence F -o census-F.jsonl

Each certificate is verified, by the rules of audit.py, before it is written. A run that is stopped
saves the k that it has finished as a shorter census, such as census.1-734.jsonl.

>>> line(certify(8))
'{"kind": "factor", "k": 8, "factor": "0x3"}\\n'
>>> line(certify(10))
'{"kind": "pomerance", "k": 10, "A": "0x2c", "x": "0x3cf", "r": 8}\\n'
"""

import inspect
import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

# Sage's new launcher leaves this folder off the path, and sets no __file__ for it.
sys.path.insert(0, str(Path(inspect.getfile(lambda: None)).resolve().parent))

from jksage.checking import certificates
from jksage.console import command, outputs
from jksage.console.stored_work import PROOFS
from jksage.console.terminal import say
from jksage.mathematics import modular, sequences
from jksage.mathematics.sequences import J
from jksage.reading.formats import Certificate

TRIAL_DIVISION = 10_000
LAST_BASE = 100


class NotProved(Exception):
    """Neither primality nor compositeness could be proved."""


def on_the_curve(k: int, sequence: sequences.Sequence) -> Iterator[Certificate]:
    """The multiple of the starting point that should have order 2^r, on the Montgomery curve."""
    with suppress(ZeroDivisionError):
        start, r = sequence.start(k), modular.least_exponent(sequence.value(k))
        if start and (Q := modular.doubled(start.P, start.r - r)) is not None:
            A, x = int(start.A), int(start.scale * (Q[0] - start.shift))
            yield {"kind": "pomerance", "k": k, "A": A, "x": x, "r": r}


def attempts(k: int, sequence: sequences.Sequence) -> Iterator[Certificate]:
    """Candidate certificates, the cheapest first."""
    yield {"kind": "factor", "k": k, "factor": sequence.value(k).trial_division(TRIAL_DIVISION)}
    yield {"kind": "witness", "k": k, "base": 2}
    yield from on_the_curve(k, sequence)
    yield from ({"kind": "witness", "k": k, "base": base} for base in range(3, LAST_BASE + 1))


def certify(k: int, sequence: sequences.Sequence = J) -> Certificate:
    """The verified certificate for k. As in a line of a census, the sequence is not named in it.

    Raises NotProved if no certificate is found, TypeError if k is no integer, and ValueError if it
    is out of range.
    """
    k = command.index(k, sequence)
    for certificate in attempts(k, sequence):
        with suppress(certificates.Invalid):
            certificates.verdict(certificate | {"sequence": sequence.name})
            return certificate
    cause = f"fails on the curve, yet no base up to {LAST_BASE} is a witness"
    raise NotProved(f"{sequence}_{k} {cause}")


def line(certificate: Certificate) -> str:
    """A certificate as a line of JSON."""
    big = ("A", "x", "factor", "base")
    members = {key: hex(int(v)) if key in big else v for key, v in certificate.items()}
    return json.dumps(members) + "\n"


def header(sequence: sequences.Sequence, ks: range) -> str:
    """The first line of the census of these k."""
    named = {} if sequence is J else {"sequence": sequence.name}
    first = {"format": "jk-certificate", "version": 1, "kind": "census"}
    return line(first | named | {"from": ks[0], "to": ks[-1]})


def lines(sequence: sequences.Sequence, ks: range, primes: list[int]) -> Iterator[str]:
    """The line of the census for each k. The k of each prime is added to `primes` on the way."""
    for k in ks:
        certificate = certify(k, sequence)
        if certificate["kind"] == "pomerance":
            primes.append(k)
            say(f"{sequence}_{k} is prime")
        yield line(certificate)


def save(path: Path, sequence: sequences.Sequence, ks: range, primes: list[int]) -> None:
    """Write the census, or its finished part under another name if a signal comes."""
    finished: list[str] = []
    try:
        for text in lines(sequence, ks, primes):
            finished.append(text)
    except command.STOPS:
        if (done := ks[: len(finished)]) and not outputs.is_stream(path):
            ending = "".join(path.suffixes[-2 if path.suffix.lower() == ".gz" else -1 :])
            part = path.with_name(f"{path.name.removesuffix(ending)}.{done[0]}-{done[-1]}{ending}")
            if not part.exists():
                outputs.write(part, [header(sequence, done), *finished])
                say(f"the census of k = {done[0]}..{done[-1]} is saved in {part}")
        raise
    outputs.write(path, [header(sequence, ks), *finished])


def main(arguments: Sequence[str] | None = None) -> int:
    """Certify the range of a command line, and return the exit code."""
    parser = command.parser(__doc__)
    command.add_range(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: print it")
    options = parser.parse_args(arguments)
    sequence, ks = command.chosen(parser, options)
    primes: list[int] = []
    try:
        with outputs.reserved([options.output], inputs=PROOFS.glob("tables*.json")):
            if options.output:
                save(options.output, sequence, ks, primes)
            else:
                sys.stdout.write(header(sequence, ks))
                sys.stdout.writelines(lines(sequence, ks, primes))
    except NotProved as error:
        say(f"not proved: {error}")
        return 1
    say(f"{len(primes)} prime, {len(ks) - len(primes)} composite")
    return 0


command.launch(main)
