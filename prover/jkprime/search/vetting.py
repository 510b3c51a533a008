"""What is asked of a worker's answer before it is stored, and of a proof before it counts."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from jkprime.errors import NotProved
from jkprime.formats.certificates import Certificate, factor_certificate, witness_certificate
from jkprime.judge import report_on
from jkprime.sequences import Sequence

CHEAP_CHECK = 2000  # up to this many bits the checker judges a certificate in milliseconds
LONGEST_TEST = 1e12  # seconds


class Finding(NamedTuple):
    """What a worker says about one k."""

    k: int
    certificate: Certificate
    res64: str | None
    seconds: float  # of CPU time


Outcome = Finding  # the name under which it was released


class Ruling(NamedTuple):
    """What jkcheck says about one certificate."""

    objection: str | None  # None if it has passed
    resumed: bool = False  # work that an earlier check saved was believed


def is_about(certificate: Any, sequence: Sequence, k: int) -> bool:
    """Whether it names this term, and no other number."""
    if not isinstance(certificate, dict) or "n" in certificate:
        return False
    subject = certificate.get("sequence", "J"), certificate.get("k")
    return subject == (sequence.name, k) and type(subject[1]) is int  # not 17.0, nor True


def is_well_formed(certificate: Certificate, sequence: Sequence) -> bool:
    """Whether a factor or a witness is as we write them. A proof's form is left to the checker."""
    try:
        k, kind = certificate["k"], certificate["kind"]
        if kind == "factor":
            factor = int(certificate["factor"], 16)
            return certificate == factor_certificate(k, factor, sequence.name)
        if kind == "witness":
            base = int(certificate["base"], 16)
            return base > 1 and certificate == witness_certificate(k, base, sequence.name)
        return bool(kind == "pomerance")
    except (KeyError, TypeError, ValueError):
        return False


def is_res64(value: object) -> bool:
    """Whether it is 16 hexadecimal digits."""
    return isinstance(value, str) and bool(re.fullmatch("[0-9A-Fa-f]{16}", value))


def is_duration(value: object) -> bool:
    """Whether it is a number of seconds that a test could take."""
    return isinstance(value, int | float) and 0 <= value < LONGEST_TEST


def ruling_on(
    certificate: Certificate, resume: Path | None = None, show_progress: bool = False
) -> Ruling:
    """Have jkcheck judge whether it proves what its kind claims, of the number that it names."""
    try:
        report = report_on(certificate, resume=resume, show_progress=show_progress)
    except NotProved as error:
        return Ruling(str(error))
    if (report.status == "prime") != (certificate["kind"] == "pomerance"):
        return Ruling("jkcheck has another verdict")
    return Ruling(None, report.resumed)


def cheap_objection(certificate: Certificate, sequence: Sequence) -> str | None:
    """Return jkcheck's objection to a witness that costs next to nothing to check, or None."""
    cheap = certificate["kind"] == "witness" and sequence.bits(certificate["k"]) <= CHEAP_CHECK
    return ruling_on(certificate).objection if cheap else None


def vetted(sequence: Sequence, ks: list[int], answer: object) -> list[Finding]:
    """The findings, if they are well formed and about exactly these terms. Factors are verified as
    they are stored, and proofs by a job of their own."""
    try:  # plain data from here on, which is the same each time that it is looked at
        findings = [Finding(*fields) for fields in json.loads(json.dumps(answer))]
    except (TypeError, ValueError):
        raise NotProved(f"a worker returned a malformed result, from k = {ks[0]} on") from None
    if [finding.k for finding in findings] != ks:
        raise NotProved(f"a worker answered for other k than it was given, from k = {ks[0]} on")
    for k, certificate, res64, seconds in findings:
        if not (
            type(k) is int
            and is_about(certificate, sequence, k)
            and is_well_formed(certificate, sequence)
            and (certificate["kind"] == "factor" or is_res64(res64))
            and is_duration(seconds)
        ):
            raise NotProved(f"a worker returned a malformed result for k = {k}")
        if objection := cheap_objection(certificate, sequence):
            raise NotProved(objection)
    return findings
