"""Recompute the paper's claims in its order, and compare each with the printed value.

    sage -python sage_scripts/audit_paper.py
    sage -python sage_scripts/audit_paper.py --latex tables.tex --markdown tables.md

Each computed claim is also run on a changed curve, twist, point or sequence, and must notice. The
exit code is 1 on a mismatch that is not a listed erratum, or if a claim is blind to such a control,
and 2 if a file or the call is wrong.

>>> around_the_table(f"before\\n{report.TABLE_STARTS}old\\n{report.TABLE_ENDS}after\\n")[1][-6:]
'after\\n'
"""

import argparse
import inspect
import sys
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

# Sage's new launcher leaves this folder off the path, and sets no __file__ for it.
sys.path.insert(0, str(Path(inspect.getfile(lambda: None)).resolve().parent))

from jksage.console import command
from jksage.console.outputs import reserved, write
from jksage.console.terminal import say
from jksage.paper import export, printed, report, review
from jksage.paper.scope import CERTIFICATES
from jksage.reading.formats import MAX_K

LEAST_BOUND = 10
LONGEST_PAGE = 1_000_000


def around_the_table(page: str) -> tuple[str, str]:
    """The text of a page before and after its table of claims. Raises ValueError if it has none."""
    before, start, rest = page.partition(report.TABLE_STARTS)
    _, end, after = rest.partition(report.TABLE_ENDS)
    if not end or len(page) >= LONGEST_PAGE:
        raise ValueError("it is not a page with a table of claims, such as docs/paper.md")
    return before + start, end + after


def audit(options: argparse.Namespace, page: tuple[str, str] | None) -> int:
    """Print each finding, write the files that the options name, and return the exit code."""
    findings = []
    for finding in review.review(printed.load(options.values, options.bound)):
        findings.append(finding)
        lines = [report.as_json(finding)] if options.json else report.describe(finding)
        print("\n".join(lines), flush=True)
    tables = export.tables(next(f.recomputed for f in findings if f.claim.name == "table4"))
    for path, form in ((options.latex, export.latex), (options.markdown, export.markdown)):
        if path:
            write(path, chain.from_iterable(map(form, tables)))
    if options.svg:
        write(options.svg, export.picture())
    if page:
        write(options.page, [page[0], *report.table(findings), page[1]])
    if not options.json:
        print("\n".join(report.summary(findings)))
    return int(any(finding.outcome in review.FAILURES for finding in findings))


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the audit with these arguments, or else the command line's, and return the exit code."""
    parser = command.parser(__doc__)
    add = parser.add_argument
    add("--bound", type=int, default=250, metavar="K", help="check up to this k (default: 250)")
    add("--values", type=Path, default=printed.PAPER_VALUES, metavar="FILE", help="printed values")
    add("--json", action="store_true", help="print a line of JSON for each claim")
    add("--latex", type=Path, metavar="FILE", help="write the recomputed tables as LaTeX")
    add("--markdown", type=Path, metavar="FILE", help="write the recomputed tables as Markdown")
    add("--svg", type=Path, metavar="FILE", help="draw which twist has which class of k")
    add("--page", type=Path, metavar="FILE", help="renew the table of claims in docs/paper.md")
    options = parser.parse_args(arguments)
    if not LEAST_BOUND <= options.bound <= MAX_K:
        parser.error(f"the bound must be at least {LEAST_BOUND}, and at most {MAX_K:,}")
    page = None
    if options.page:
        try:
            with options.page.open(encoding="utf-8") as file:
                page = around_the_table(file.read(LONGEST_PAGE))
        except ValueError as error:
            parser.error(f"{options.page}: {error}")
    inputs = [options.values, printed.PAPER_VALUES, *CERTIFICATES.iterdir()]
    outputs = [options.latex, options.markdown, options.svg, options.page]
    try:
        with reserved(outputs, inputs):
            return audit(options, page)
    except printed.BadValues as error:
        say(str(error))
        return 2


command.launch(main)
