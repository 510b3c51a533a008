"""jkprime bench"""

import argparse
import json
from importlib.util import find_spec

from jkprime.cli.commands import Subparsers, add_command, positive
from jkprime.cli.terminal import Bars
from jkprime.engines import NO_FFT, fft_available
from jkprime.errors import JkprimeError
from jkprime.sequences import J
from jkprime.storage.files import require_writable

EXAMPLES = """\
  jkprime bench --plot speed.png    the sizes of the paper's Table 3; a few minutes
  jkprime bench 2^16+1 1.2e6        only these, each beside the F_k of as many bits
"""


def register(subparsers: Subparsers) -> None:
    """Add this command to the parser."""
    summary = "measure the prover and the sieve against plain implementations"
    parser = add_command(subparsers, "bench", summary, EXAMPLES, run)
    parser.add_argument("sizes", metavar="K", type=positive, nargs="*")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N", help="default 3")
    parser.add_argument("--plot", metavar="FILE", help="draw a .png, .svg or .pdf")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")


def run(arguments: argparse.Namespace) -> int:
    """Run the benchmark and return 0. Raises `JkprimeError` for bad input, before any timing."""
    if not fft_available():
        raise JkprimeError(NO_FFT)
    for k in arguments.sizes:
        J.require_index(k)
    if arguments.plot:
        if not arguments.plot.lower().endswith((".png", ".svg", ".pdf")):
            raise JkprimeError(f"{arguments.plot}: a plot's name ends in .png, .svg or .pdf")
        if not find_spec("matplotlib"):
            raise JkprimeError("--plot needs matplotlib: install jkprime with the extra [plot]")
        require_writable(arguments.plot)
    from jkprime.bench import report, suite

    with Bars() as bars:
        results = suite.measure(arguments.sizes, arguments.rounds, bars)
    print(json.dumps(results) if arguments.json else "\n".join(report.tables(results)))
    if arguments.plot:
        report.plot(results, arguments.plot)
    return 0
