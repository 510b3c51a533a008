"""A certificate for each k of a list, on all cores.

A list keeps no record of its own. A rerun finds the certificates, and has them checked again.
"""

import logging
from dataclasses import replace
from functools import partial
from pathlib import Path

from jkprime.cli.commands import resumable
from jkprime.cli.prove import verdicts
from jkprime.cli.prove.file import Options, ProofFile, announce
from jkprime.cli.prove.verdicts import Contents, Request
from jkprime.cli.prove.words import checkers_word
from jkprime.cli.terminal import Messages, bars_or_lines, say
from jkprime.errors import JkprimeError, NotProved
from jkprime.formats.unchecked import Summary, Unchecked
from jkprime.proving import estimates
from jkprime.sequences import Sequence
from jkprime.storage.files import is_stream, locked, require_apart
from jkprime.workers import Job, Workers

RESUMED_FROM = 20_000  # bits; a smaller check takes seconds, and is simply done again


class _ListedFile(ProofFile):
    """One of many. It says nothing of its progress, and its note lasts until the list is done."""

    def _saved(self) -> Summary | None:
        self.note.recall(self.request.subject())  # for its refusals
        return {} if self.note.adopt_certificate() else None

    def _make(self) -> Summary:
        return self._make_one(None)

    def _check(self, read: Contents, details: Summary) -> Summary:
        if read.summary["kind"] == "factor" or self.sequence.bits(read.summary["k"]) < RESUMED_FROM:
            return verdicts.check(read, self.options.jobs)
        self.note.keep(self.request.subject() | details)
        return verdicts.check(read, self.options.jobs, self.note.state)


def _decide(path: Path, request: Request, options: Options) -> Summary:
    """This may run in a worker process."""
    log = logging.getLogger("jkprime")
    if not log.handlers:
        log.setLevel(logging.INFO)
        log.addHandler(Messages())
    try:
        with locked(path):
            return _ListedFile(path, request, options).decide()
    except NotProved as error:
        say(f"jkprime: k = {request.ks[0]}: {error}")
        return {**request.subject(), "status": "undecided"}


def _make_folder(name: str) -> Path:
    like_a_file = name == "-" or name.lower().endswith((".json", ".jsonl", ".gz"))
    if not Path(name).is_dir() and (like_a_file or Path(name).exists()):
        raise JkprimeError(f"{name}: each k of a list gets a file, so -o must name a folder")
    try:
        Path(name).mkdir(exist_ok=True)
    except OSError as error:
        raise JkprimeError(f"{name}: cannot make the folder: {error.strerror}") from error
    return Path(name)


def decide_list(
    sequence: Sequence, ks: list[int], folder: str, inputs: list[str], options: Options
) -> Summary:
    """Decide each of the rising `ks`, with its certificate in `folder`, and sum up.

    A k with no verdict is named, and the others go on. A file that cannot be written, or that is
    one of `inputs`, raises `JkprimeError`.
    """
    place = _make_folder(folder)
    requests = [Request(sequence.name, range(k, k + 1)) for k in ks]
    files = {place / request.default_name(): request for request in requests}
    require_apart(files, inputs)
    if stream := next(filter(is_stream, files), None):
        raise JkprimeError(f"{stream}: not a regular file")
    missing = [request.ks[0] for path, request in files.items() if not path.exists()]
    long = bool(missing) and announce(
        f"if none of these {len(missing):,} k has a small factor, the list",
        estimates.for_many(sequence, missing, options.engine),
        options,
    )
    with resumable():
        summaries = _run(files, options, long)
    if options.check:
        for path in files:
            if (note := Unchecked(path)).path.exists():
                with locked(path):
                    note.discard()

    def having(status: str) -> list[int]:
        return sorted(summary["k"] for summary in summaries if summary["status"] == status)

    return {
        "sequence": sequence.name,
        "kind": "list",
        "count": len(ks),
        "primes": having("prime"),
        "composites": having("composite"),
        "undecided": having("undecided"),
        "reused": sum("recalled" in summary for summary in summaries),
        "checked": options.check and len(having("undecided")) < len(ks),
        "resumed": any("resumed" in summary for summary in summaries),
        "folder": folder,
    }


def _run(files: dict[Path, Request], options: Options, long: bool) -> list[Summary]:
    summaries: list[Summary] = []
    done, total = 0.0, estimates.work([request.ks[0] for request in files.values()])
    processes = min(options.jobs, len(files))
    each = replace(options, jobs=options.jobs // processes)

    def finish(summary: Summary) -> None:
        nonlocal done
        summaries.append(summary)
        done += estimates.work([summary["k"]])
        bars("list", done, total, f"{len(summaries):,} of {len(files):,}")
        if long and summary["status"] == "prime":  # too good to wait for the summary
            say(f"jkprime: {summary['sequence']}_{summary['k']} is prime: {checkers_word(summary)}")

    with Workers(processes) as workers, bars_or_lines() as bars:
        bars("list", done, total)
        workers.run(
            Job(partial(_decide, path, request, each), finish) for path, request in files.items()
        )
    return summaries
