"""Having the independent checker judge what the prover wrote."""

from collections.abc import Iterable

from jkcheck import Report, check_path, check_text
from jkprime.errors import NotProved
from jkprime.formats.certificates import Certificate, dumps
from jkprime.storage.files import PathLike


def _accepted(reports: Iterable[Report]) -> Report:
    for report in reports:
        if report.status not in ("prime", "composite", "valid"):
            where = f"{report.source}:{report.line}" if report.line else report.source
            raise NotProved(f"{where}: jkcheck finds it {report.status}: {report.reason}")
    return report


def judge(certificate: Certificate, *, jobs: int = 1, show_progress: bool = False) -> bool:
    """Whether the checker finds the number prime. Raises `NotProved` if it refuses the proof.

    >>> from jkprime import prove
    >>> judge(prove(10).certificate), judge(prove(11).certificate)
    (True, False)
    """
    source = f"the certificate for k = {certificate.get('k')}"
    reports = check_text(dumps(certificate), source=source, jobs=jobs, show_progress=show_progress)
    return _accepted(reports).status == "prime"


def judge_file(path: PathLike, *, jobs: int = 1, show_progress: bool = False) -> Report:
    """The checker's last report on a certificate or a census. Raises `NotProved` on a refusal."""
    return _accepted(check_path(path, jobs=jobs, show_progress=show_progress))
