"""A Dask worker that leaves has a daemon thread inside native code while Python shuts down."""

import subprocess
import sys

import pytest

PROGRAM = """
import os, sys, threading, time
from array import array
from jkprime import _fft, _sieve

class Lingering:
    '''Keeps Python in its shutdown until the native call has returned.'''
    def __del__(self, sleep=time.sleep, write=os.write):
        sleep(0.5)
        write(1, b"shut down")

def work(started, transform=_fft.transform("J", 5000, 128, "portable"), x=array("i", bytes(1024))):
    from jkprime import _fft, _sieve
    started.set()
    while True:
        {call}

started = threading.Event()
threading.Thread(target=work, args=(started,), daemon=True).start()
started.wait()
time.sleep(0.05)
sys.modules["lingering"] = Lingering()
"""


@pytest.mark.parametrize(
    "call",
    [
        "_fft.power(transform, x, bytes(5000))",
        "_sieve.sieve(1, 10**4, 10**6, 2 * 10**6, 'portable')",
    ],
)
def test_a_daemon_thread_in_native_code_lets_python_shut_down(call):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(call=call)],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "shut down", "")
