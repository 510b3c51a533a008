"""What is asked of a worker's answer before it is stored, and of a proof before it counts."""

import json
import re
from math import isfinite
from pathlib import Path
from typing import NamedTuple

from jkprime.errors import NotProved
from jkprime.formats.certificates import Certificate, factor_certificate, witness_certificate
from jkprime.judge import judge
from jkprime.sequences import Sequence

CHEAP_WITNESS = 2000  # up to this many bits the checker verifies a witness in milliseconds


class Outcome(NamedTuple):
    """What a worker says about one k."""

    k: int
    certificate: Certificate
    res64: str | None
    seconds: float  # of CPU time


class Judgement(NamedTuple):
    prime: bool
    objection: str = ""


def is_about(certificate: Certificate, sequence: Sequence, k: int) -> bool:
    """Whether it names this term, and no other number."""
    if not isinstance(certificate, dict) or "n" in certificate:
        return False
    subject = certificate.get("sequence", "J"), certificate.get("k")
    return subject == (sequence.name, k) and type(subject[1]) is int  # not 17.0, nor True


def check(proof: Certificate, resume: Path, show_progress: bool) -> Judgement:
    """The checker's word on the number that the proof names."""
    try:
        if judge(proof, resume=resume, show_progress=show_progress):
            return Judgement(prime=True)
        return Judgement(False, "it is no proof of primality")
    except NotProved as error:
        return Judgement(False, str(error))


def vetted(sequence: Sequence, ks: list[int], answer: object) -> list[Outcome]:
    """The outcomes, if they are well formed and about exactly these terms. Factors are verified as
    they are stored, and proofs by a job of their own."""
    try:  # plain data from here on, which is the same each time that it is looked at
        outcomes = [Outcome(*fields) for fields in json.loads(json.dumps(answer))]
    except (TypeError, ValueError):
        raise NotProved(f"a worker returned a malformed result, from k = {ks[0]} on") from None
    if [outcome.k for outcome in outcomes] != ks:
        raise NotProved(f"a worker answered for other k than it was given, from k = {ks[0]} on")
    for k, outcome in zip(ks, outcomes, strict=True):
        if not (is_about(outcome.certificate, sequence, k) and _well_formed(sequence, outcome)):
            raise NotProved(f"a worker returned a malformed result for k = {k}")
        cheap = outcome.certificate["kind"] == "witness" and sequence.bits(k) <= CHEAP_WITNESS
        if cheap and judge(outcome.certificate):
            raise NotProved(f"jkcheck does not find the witness for k = {k} to be one")
    return outcomes


def _well_formed(sequence: Sequence, outcome: Outcome) -> bool:
    k, certificate, res64, seconds = outcome
    try:
        if not (type(k) is int and isfinite(seconds)):
            return False
        if certificate["kind"] == "factor":
            factor = int(certificate["factor"], 16)
            return certificate == factor_certificate(k, factor, sequence.name)
        if not re.fullmatch("[0-9A-Fa-f]{16}", res64 or ""):
            return False
        if certificate["kind"] == "witness":
            base = int(certificate["base"], 16)
            return certificate == witness_certificate(k, base, sequence.name)
        return bool(certificate["kind"] == "pomerance")
    except (KeyError, OverflowError, TypeError, ValueError):
        return False
