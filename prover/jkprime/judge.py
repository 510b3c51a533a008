"""Having the independent checker, jkcheck, judge what the prover wrote.

Each verdict here is taken from the checker's reports, and only for the very numbers asked about.
"""

from collections.abc import Generator, Iterable
from dataclasses import dataclass
from typing import SupportsIndex

from jkcheck import BadState, Report, check_path, check_text
from jkprime.errors import JkprimeError, NotAnInteger, NotProved
from jkprime.formats.certificates import Certificate, dumps
from jkprime.formats.reader import number_in
from jkprime.integers import as_integer
from jkprime.proving.verdict import prove
from jkprime.sequences import Sequence, sequence_named, sequence_of
from jkprime.storage.files import PathLike

__all__ = ["PrimesAmong", "is_prime", "judge", "judge_file"]

# What each kind of certificate can prove. A forged state of a check could say otherwise.
VERDICTS = {
    "pomerance": "prime",
    "triple": "prime",
    "factor": "composite",
    "witness": "composite",
    "census": "valid",
}


@dataclass(frozen=True)
class PrimesAmong:
    """The statement that, for k in `ks`, a term of `sequence` is prime just when k is in `primes`.

    `census` tells a census from a single certificate. `Claim` is an older name for this class.
    Raises `JkprimeError` for an unknown sequence, or a k that is no integer.
    """

    sequence: str
    ks: range
    primes: list[int]
    census: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "sequence", sequence_named(self.sequence).name)
        object.__setattr__(self, "primes", [as_integer(k, "k") for k in self.primes])


Claim = PrimesAmong


def is_prime(k: SupportsIndex, sequence: str | Sequence = "J", *, jobs: SupportsIndex = 1) -> bool:
    """Return whether J_k is prime, or F_k for `sequence="F"`, once jkcheck has passed the proof.

    Both answers are proved. The check takes far longer than `prove`, and may use `jobs` cores.
    Raises `NotProved` if there is no checked answer, and `JkprimeError` for a bad argument.

    >>> [k for k in range(6, 13) if is_prime(k)], is_prime(9, "F")
    ([7, 9, 10], True)
    """
    chosen, cores = sequence_named(sequence), as_integer(jobs, "jobs")
    index = chosen.require_index(k)
    if cores < 1:  # the checker would say so only after the proof
        raise JkprimeError("jobs must be at least 1")
    certificate = prove(index, sequence=chosen, threads=cores).certificate
    if (sequence_of(certificate), certificate.get("k")) != (chosen, index):
        raise NotProved(f"the prover's certificate is not about {chosen.name}_{index}")
    return judge(certificate, jobs=cores)


def judge(
    certificate: Certificate,
    *,
    jobs: SupportsIndex = 1,
    show_progress: bool = False,
    resume: PathLike | None = None,
) -> bool:
    """Return True if jkcheck proves the certificate's number prime, and False if composite.

    So False is a verdict too. A certificate that proves neither raises `NotProved`. The check may
    use `jobs` cores, and shows its progress on standard error if asked. It saves its state to the
    file `resume`, and believes what it finds there; a file that is no state raises `JkprimeError`.

    >>> from jkprime import prove
    >>> judge(prove(10).certificate), judge(prove(11).certificate)
    (True, False)
    """
    report = report_on(certificate, jobs=jobs, show_progress=show_progress, resume=resume)
    return report.status == "prime"


def report_on(
    certificate: Certificate,
    *,
    jobs: SupportsIndex = 1,
    show_progress: bool = False,
    resume: PathLike | None = None,
) -> Report:
    """As `judge`, but return jkcheck's whole report."""
    try:
        text = dumps(certificate)
        k, n = (number_in(certificate, key) if key in certificate else None for key in ("k", "n"))
    except NotAnInteger as error:
        raise NotProved(f"the certificate is unreadable: {error}") from None
    source = "the certificate" if k is None else f"the certificate for k = {str(k)[:40]}"
    cores = as_integer(jobs, "jobs")
    report, _ = _sole(
        check_text(text, source=source, jobs=cores, show_progress=show_progress, resume=resume)
    )
    asked = (sequence_of(certificate).name, k, n)
    if report.census or (report.sequence, report.k, report.n) != asked:
        raise NotProved(f"{source}: jkcheck's report is about something else")
    return report


def judge_file(
    path: PathLike,
    *,
    jobs: SupportsIndex = 1,
    show_progress: bool = False,
    resume: PathLike | None = None,
    claim: PrimesAmong | None = None,
) -> Report:
    """Return jkcheck's report on a file that holds one certificate or one census.

    The report's `status` is "prime", "composite" or, for a census, "valid". Any other outcome
    raises `NotProved`, and so does a file that does not prove `claim`, if that is given. The other
    keywords are those of `judge`.
    """
    report, proved = judge_terms(path, jobs=jobs, show_progress=show_progress, resume=resume)
    if claim is not None and proved != claim:
        raise NotProved(f"{path}: what jkcheck read there is not what was claimed")
    return report


def judge_terms(
    path: PathLike,
    *,
    jobs: SupportsIndex = 1,
    show_progress: bool = False,
    resume: PathLike | None = None,
) -> tuple[Report, PrimesAmong | None]:
    """As `judge_file`, but return with the report which terms it proves prime, among which.

    That second value is None if the file is about a number n, and not about terms of a sequence.
    """
    cores = as_integer(jobs, "jobs")
    return _sole(check_path(path, jobs=cores, show_progress=show_progress, resume=resume))


def _sole(reports: Iterable[Report]) -> tuple[Report, PrimesAmong | None]:
    """The report on the one certificate or census that was read, and what it proves of terms."""
    whole, primes = None, []
    try:
        for report in reports:
            where = f"{report.source}:{report.line}" if report.line else report.source
            if report.status in ("invalid", "unreadable"):
                raise NotProved(f"{where}: jkcheck finds it {report.status}: {report.reason}")
            if whole is not None:
                raise NotProved(f"{where}: a second certificate; one report cannot speak for two")
            if report.status != VERDICTS.get(report.kind or ""):
                raise NotProved(f"{where}: jkcheck's report on this {report.kind} is no verdict")
            if report.status == "prime" and report.k is not None:
                primes.append(report.k)
            if report.census is None or report.kind == "census":
                whole = report
    except BadState as error:
        raise JkprimeError(str(error)) from error
    finally:
        if isinstance(reports, Generator):
            reports.close()  # or it would write its state later, after the caller has removed that
    if whole is None:
        raise NotProved("jkcheck gave no report")
    if whole.census:
        first, last = whole.census
        return whole, PrimesAmong(whole.sequence, range(first, last + 1), primes, census=True)
    if whole.k is None:
        return whole, None
    return whole, PrimesAmong(whole.sequence, range(whole.k, whole.k + 1), primes)
