"""The Sage end of sage_runner.SageSession: a request a line in, an answer a line out."""

import importlib
import io
import json
import os
import sys
import tempfile
import traceback
from contextlib import redirect_stderr, redirect_stdout


def launched(script, arguments, setup):
    """Execute a script as Sage's new launcher does: in a module of Sage's, off the path."""
    path = os.path.join(sys.path.pop(0), script)
    for name in [name for name in sys.modules if name.startswith("jksage")]:
        del sys.modules[name]
    sys.argv = ["sage", "--", path, *arguments]
    sys.stdout, sys.stderr = open(1, "w", closefd=False), open(2, "w", closefd=False)  # noqa: SIM115
    exec(setup, {"os": os, "sys": sys, "SCRIPTS": os.path.dirname(path)})
    with open(path, "rb") as source:
        code = compile(source.read(), path, "exec")
    try:
        exec(code, vars(sys.modules["sage.version"]))
    except SystemExit as stop:
        for stream in sys.stdout, sys.stderr:
            stream.flush()  # as Python does at the end, where a failure changes the exit code
        return stop.code or 0
    return 0


def forked(script, arguments, setup):
    """A process of its own, with real descriptors and signals, that need not start Sage again."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        if not (child := os.fork()):
            try:
                os.dup2(out.fileno(), 1)
                os.dup2(err.fileno(), 2)
                os._exit(launched(script, arguments, setup))
            except BaseException:
                os.write(err.fileno(), traceback.format_exc().encode())
            finally:
                os._exit(99)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        for file, stream in (out, sys.stdout), (err, sys.stderr):
            file.seek(0)
            stream.write(file.read().decode())
    return code


def serve(request):
    if "setup" in request:
        return forked(**request)
    if "source" in request:
        names = {}
        exec(request["source"], names)
        return names["result"]
    main = importlib.import_module(request["script"]).main
    try:
        importlib.import_module("jksage.console.command").run(lambda: main(request["arguments"]))
    except SystemExit as stop:
        return stop.code


def serve_all():
    sys.path[0] = sys.argv[-1]  # tests/ must not stay on the path: it has a folder named sage
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what Sage's C libraries print is no answer
    importlib.import_module("jksage")
    for line in sys.stdin:
        out, err = io.StringIO(), io.StringIO()
        try:
            with redirect_stdout(out), redirect_stderr(err):
                value = serve(json.loads(line))
            assert "stopped by" not in err.getvalue(), err.getvalue()
            answer = {"value": value, "out": out.getvalue(), "err": err.getvalue()}
        except Exception:
            answer = {"traceback": traceback.format_exc()}
        print(json.dumps(answer, default=int), file=answers, flush=True)


serve_all()  # Sage's new launcher does not call a script __main__
