"""jkprime show"""

import argparse
import json
from collections.abc import Iterator

from gmpy2 import mpz

from jkprime.cli.commands import Subparsers, add_command
from jkprime.formats import reader
from jkprime.formats.reader import Fields
from jkprime.sequences import sequence_of, tables

EXAMPLES = """\
  jkprime prove 1129 && jkprime show J1129.json
  jkprime show J1129.json --full --json
"""


def register(subparsers: Subparsers) -> None:
    """Add the command and its options."""
    summary = "explain a certificate in the paper's terms, without checking it"
    parser = add_command(subparsers, "show", summary, EXAMPLES, run)
    parser.add_argument(
        "file", metavar="FILE", help="a certificate, an argument, a census or triples"
    )
    parser.add_argument("--full", action="store_true", help="do not shorten long numbers")
    parser.add_argument("--json", action="store_true", help="a line of JSON for each, in full")


def run(arguments: argparse.Namespace) -> int:
    """Print what the file claims, and return 0. An unreadable file raises `JkprimeError`."""
    items = reader.read(arguments.file)
    for fields in items:
        facts = _census(fields, items) if fields["kind"] == "census" else _facts(fields)
        if arguments.json:
            print(json.dumps({**facts, "checked": False}))
        else:
            print("\n".join(_in_words(facts, arguments.full)))
    if not arguments.json:
        print("Not checked here: run jkcheck on the file.")
    return 0


def _census(header: Fields, lines: Iterator[Fields]) -> Fields:
    facts = {**header, "primes": [], "factor": 0, "witness": 0}
    for fields in lines:
        if fields["kind"] in ("factor", "witness"):
            facts[fields["kind"]] += 1
        else:
            facts["primes"].append(fields.get("k"))
    return facts


def _facts(fields: Fields) -> Fields:
    """The fields, with long integers as decimal strings, and what the paper has besides."""
    facts: Fields = {key: fields[key] for key in ("kind", "sequence", "k") if key in fields}
    numbers: Fields = {
        key: fields[key] for key in ("n", "factor", "base", "A", "x", "r", "tail") if key in fields
    }
    if "A" in fields:
        N, A, x = mpz(reader.subject(fields)), fields["A"], mpz(fields["x"])
        numbers |= {"n": N, "B": ((x + A) * x + 1) * x % N}
        if "middles" in fields:
            facts["rounds"] = len(fields["middles"])
        else:
            facts["segments"] = 1 + len(fields.get("points", []))
        in_paper = "k" in fields and sequence_of(fields).in_paper
        if in_paper and (twist := tables.twist(max(fields["k"], 2))):
            facts["a"] = twist.a
    return facts | {key: mpz(value).digits() for key, value in numbers.items()}


def _in_words(facts: Fields, full: bool) -> Iterator[str]:
    def short(key: str) -> str:
        text: str = facts[key]
        if full or len(text) <= 40:
            return text
        return f"{text[:15]}...{text[-15:]} ({len(text):,} digits)"

    sequence = sequence_of(facts).name
    if facts["kind"] == "census":
        yield f"A census of {sequence}_k for k = {facts['from']}..{facts['to']}, which claims:"
        yield f"  prime for k = {', '.join(map(str, facts['primes'])) or 'none'}"
        yield f"  composite by a factor: {facts['factor']}; by a witness: {facts['witness']}"
        return
    name = f"{sequence}_{facts['k']}" if "k" in facts else short("n")
    if facts["kind"] == "factor":
        yield f"Claim: {name} is composite, since {short('factor')} divides it."
    elif facts["kind"] == "witness":
        yield f"Claim: {name} is composite, as no strong probable prime to base {short('base')}."
    else:
        how = "a short argument for" if "rounds" in facts else "the Pomerance certificate"
        yield f"Claim: N = {name} is prime, by {how} (E_{{A,B}}, Q, r, N)."
        yield f"  N = {short('n')}"
        yield "  E_{A,B}: B y^2 = x^3 + A x^2 + x modulo N"
        yield f"  A = {short('A')}"
        yield f"  B = {short('B')}, which is x^3 + A x^2 + x at Q"
        yield f"  Q = (x, 1), x = {short('x')}"
        yield f"  r = {short('r')}" if "r" in facts else "  r is not stated: the checker finds it"
        yield "  Q has order 2^r modulo each prime p dividing N: too large for any p <= sqrt(N)."
        if "a" in facts:
            yield f"  Table 1 assigns this k the twist a = {facts['a']}."
        if "rounds" in facts:
            T, d = mpz(facts["r"]) - mpz(facts["tail"]), facts["rounds"]
            yield f"  The end is 2^T Q, where T = {T}, and has order 2^{short('tail')}."
            yield f"  {d} rounds of halving (Pietrzak's) cut those T doublings to {T >> d}."
            yield "  That is argued, not proved: it rests on SHA-256 for its challenges."
        elif facts["segments"] > 1:
            yield f"  The doublings are in {facts['segments']} segments, to check in parallel."
