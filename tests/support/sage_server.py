"""The Sage end of sage_runner.SageSession: a request a line in, an answer a line out."""

import importlib
import io
import json
import os
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout


def serve(request):
    if "source" in request:
        names = {}
        exec(request["source"], names)
        return names["result"]
    main = importlib.import_module(request["script"]).main
    try:
        importlib.import_module("jksage.command").run(lambda: main(request["arguments"]))
    except SystemExit as stop:
        return stop.code


if __name__ == "__main__":
    sys.path[0] = sys.argv[1]  # tests/ must not stay on the path: it has a folder named sage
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
