"""Having the independent checker judge what the prover wrote.

Its word is taken only for the very numbers claimed: each report is held against the claim.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from jkcheck import BadState, Report, check_path, check_text
from jkcheck.formats.values import integer
from jkprime.errors import JkprimeError, NotProved
from jkprime.formats.certificates import Certificate, dumps
from jkprime.storage.files import PathLike


@dataclass(frozen=True)
class Claim:
    """That the primes among these terms are exactly those with a k in `primes`."""

    sequence: str
    ks: range
    primes: list[int]
    census: bool = False


def _sole(reports: Iterable[Report]) -> tuple[Report, Claim | None]:
    """The report on the one certificate or census that was read, and what it proves of a
    sequence."""
    whole, primes = None, []
    try:
        for report in reports:
            where = f"{report.source}:{report.line}" if report.line else report.source
            if report.status in ("invalid", "unreadable"):
                raise NotProved(f"{where}: jkcheck finds it {report.status}: {report.reason}")
            if whole is not None:
                raise NotProved(f"{where}: a second certificate; one report cannot speak for two")
            if report.status not in ("prime", "composite") and report.kind != "census":
                raise NotProved(f"{where}: jkcheck finds it {report.status}, which is no verdict")
            if report.status == "prime" and report.k is not None:
                primes.append(report.k)
            if report.census is None or report.kind == "census":
                whole = report
    except BadState as error:
        raise JkprimeError(str(error)) from error
    if whole is None:
        raise NotProved("jkcheck gave no report")
    ends = whole.census or (whole.k is not None and (whole.k, whole.k))
    if not ends:
        return whole, None
    return whole, Claim(whole.sequence, range(ends[0], ends[1] + 1), primes, bool(whole.census))


def judge(
    certificate: Certificate,
    *,
    jobs: int = 1,
    show_progress: bool = False,
    resume: PathLike | None = None,
) -> bool:
    """Whether the checker proves the certificate's own number prime, or composite. Anything else
    raises `NotProved`.

    >>> from jkprime import prove
    >>> judge(prove(10).certificate), judge(prove(11).certificate)
    (True, False)
    """
    sequence = certificate.get("sequence", "J")
    source = f"the certificate for k = {certificate.get('k')}"
    report, _ = _sole(
        check_text(
            dumps(certificate), source=source, jobs=jobs, show_progress=show_progress, resume=resume
        )
    )
    k, n = (integer(certificate[key], key) if key in certificate else None for key in "kn")
    if report.census or (report.sequence, report.k, report.n) != (sequence, k, n):
        raise NotProved(f"{source}: jkcheck's report is about something else")
    return report.status == "prime"


def judge_file(
    path: PathLike,
    *,
    jobs: int = 1,
    show_progress: bool = False,
    resume: PathLike | None = None,
    claim: Claim | None = None,
) -> Report:
    """The checker's report on a file of one certificate or one census, which must prove `claim` if
    that is given. Anything else raises `NotProved`."""
    report, proved = _sole(check_path(path, jobs=jobs, show_progress=show_progress, resume=resume))
    if claim is not None and proved != claim:
        raise NotProved(f"{path}: what jkcheck read there is not what was claimed")
    return report
