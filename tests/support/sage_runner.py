"""Runs the scripts under the Sage that JKPRIME_SAGE names, or else under this interpreter."""

import json
import os
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCRIPTS = ROOT / "sage_scripts"
PAPER = json.loads((SCRIPTS / "paper_values.json").read_text())


@cache
def with_script_option(*words):
    """What runs a script: `sage -python` if this launcher has it, and otherwise `sage --`."""
    if Path(words[-1]).name != "sage":
        return words
    probe = subprocess.run([*words, "-python", "-c", ""], capture_output=True, check=False)
    return (*words, "--" if probe.returncode else "-python")


def sage_command(default=sys.executable):
    return with_script_option(*shlex.split(os.environ.get("JKPRIME_SAGE", "")) or [default])


def launcher_command():
    return sage_command(default=str(Path(sys.executable).with_name("sage")))


def run_script(script, *arguments, **options):
    command = [*sage_command(), str(SCRIPTS / script), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert "cannot import Sage" not in done.stderr, done.stderr
    assert "Traceback" not in done.stderr and "stopped by" not in done.stderr, done.stderr
    return done


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


class SageSession:
    """One Sage process that runs many calls, since each start-up costs seconds."""

    def __init__(self):
        self.process = subprocess.Popen(
            [*sage_command(), str(ROOT / "tests" / "support" / "sage_server.py"), str(SCRIPTS)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def ask(self, **request):
        print(json.dumps(request), file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        assert line, "Sage did not answer: is it installed, or named by JKPRIME_SAGE?"
        answer = json.loads(line)
        assert "traceback" not in answer, answer["traceback"]
        return answer

    def run(self, script, *arguments):
        """Like run_script, through the script's main()."""
        answer = self.ask(script=script.removesuffix(".py"), arguments=list(map(str, arguments)))
        return subprocess.CompletedProcess(script, answer["value"], answer["out"], answer["err"])

    def launch(self, script, *arguments, setup=""):
        """Like run_script, in a fork of this Sage that first executes `setup`."""
        answer = self.ask(script=script, arguments=list(map(str, arguments)), setup=setup)
        assert "Traceback" not in answer["err"], answer["err"]
        return subprocess.CompletedProcess(script, answer["value"], answer["out"], answer["err"])

    def evaluate(self, source):
        """Execute Python source, and return what it leaves in `result`."""
        return self.ask(source=source)["value"]

    def close(self):
        self.process.communicate()
