"""A real Dask scheduler and workers, over TLS on loopback, set up as docs/cluster.md says."""

import asyncio
import gc
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import dask
import psutil
import pytest
from distributed import Client

import jkcheck
import jkprime
from jkprime import JkprimeError
from jkprime.search.tasks import decide
from jkprime.workers import Job
from jkprime.workers.cluster import Cluster
from search_support import answer, known_primes, query, run, started, until

DASK = [sys.executable, "-m", "dask"]
# Given no host, Dask would look for an address of its own, and listen on every interface.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Site:
    def __init__(self, folder, stack):
        key, certificate = str(folder / "cluster.key"), str(folder / "cluster.pem")
        make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=jk"
        subprocess.run([*make.split(), "-keyout", key, "-out", certificate], check=True)
        tls = "distributed.comm.tls"
        config = {"distributed.comm.require-encryption": True, f"{tls}.ca-file": certificate}
        for role in ("scheduler", "worker", "client"):
            config |= {f"{tls}.{role}.key": key, f"{tls}.{role}.cert": certificate}
        stack.enter_context(dask.config.set(config))
        comm = dask.config.get("distributed.comm")
        impatient = {"allowed-failures": 0}  # by default, a task is given up after four deaths
        nested = {
            "distributed": {"comm": comm, "scheduler": impatient},
            "temporary-directory": str(folder),
        }
        (folder / "dask.json").write_text(json.dumps(nested))
        self.env, self.stack = {**os.environ, "DASK_CONFIG": str(folder / "dask.json")}, stack

        notice = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", 0, "--scheduler-file", notice)
        until(lambda: notice.exists() and notice.read_text().rstrip().endswith("}"))
        self.address = json.loads(notice.read_text())["address"]
        self.client = stack.enter_context(Client(self.address, set_as_default=False))

    def start(self, *words, **env):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = started(*words, *LOOPBACK, program=DASK, env=self.env | env, **quiet)
        return self.stack.enter_context(process)

    def add_worker(self, *words, **env):
        before = set(self.client.nthreads())
        process = self.start("worker", self.address, "--nthreads", 1, "--no-nanny", *words, **env)
        (address,) = until(lambda: set(self.client.nthreads()) - before)
        return process, address


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with ExitStack() as stack:
        site = Site(tmp_path_factory.mktemp("site"), stack)
        site.worker, _ = site.add_worker()
        yield site


def test_everything_listens_on_loopback_with_tls(site):
    assert site.address.startswith("tls://127.0.0.1:")
    for process in (site.scheduler, site.worker):
        sockets = psutil.Process(process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_jobs_run_on_the_cluster_but_the_checker_stays_here(site):
    there, here = [], []
    with Cluster(site.address) as cluster:
        cluster.run([Job(os.getpid, there.append), Job(os.getpid, here.append, stays_here=True)])
        with pytest.raises(JkprimeError, match="failed on the cluster: ZeroDivisionError"):
            cluster.run([Job(partial(divmod, 1, 0), print)])
    assert there == [site.worker.pid] != here


def test_the_sieve_gives_the_same_factors(site, tmp_path):
    words = ["sieve", "1..3000", "--limit", "2^23", "--jobs", 1, "--factors"]
    assert run(*words, tmp_path / "here") == 0
    assert run(*words, tmp_path / "there", "--scheduler", site.address) == 0
    assert (tmp_path / "here").read_text() == (tmp_path / "there").read_text()


def search_words(site, folder, first, last):
    """The reference engine is slow enough to be caught at work, on any machine."""
    words = ["search", f"{first}..{last}", "--dir", folder, "--scheduler", site.address]
    return [*words, "--limit", 2**16, "--jobs", 1, "--engine", "reference"]


def test_a_search_outlives_a_worker(site, tmp_path):
    victim, address = site.add_worker()
    sieved = partial(query, tmp_path / "search.sqlite", "SELECT 1 FROM factors")
    words = search_words(site, tmp_path, 2900, 3400)
    with started(*words, "--json", env=site.env) as client:
        until(lambda: sieved() and site.client.processing()[address])
        victim.kill()
        result = json.loads(client.communicate()[0])
    assert result["complete"] and result["primes"] == known_primes(2900, 3400)
    assert run("status", "3140..3170", "--dir", tmp_path, "-o", tmp_path / "part") == 0
    assert list(jkcheck.check_path(tmp_path / "part"))[-1].status == "valid"


def test_a_task_that_dask_gives_up_is_submitted_again(site, monkeypatch, caplog):
    monkeypatch.setattr("jkprime.workers.cluster.RESUBMISSIONS", 1)
    lasting, results = site.worker.pid, []

    def fatal_but_on_the_lasting_worker():
        return os.getpid() if os.getpid() == lasting else os._exit(1)

    def submit_to(cluster, addresses):
        """Each attempt goes to the next of these workers."""
        submit = cluster._client.submit
        to_the_next = lambda *words, **how: submit(*words, workers=addresses.pop(0), **how)  # noqa: E731
        monkeypatch.setattr(cluster._client, "submit", to_the_next)

    (home,) = site.client.nthreads()
    victims = [site.add_worker()[1] for _ in range(3)]
    with Cluster(site.address) as cluster:
        submit_to(cluster, [victims[0], home, *victims[1:]])
        cluster.run([Job(fatal_but_on_the_lasting_worker, results.append)])
        assert results == [lasting] and "submitted again" in caplog.text
        with pytest.raises(JkprimeError, match=r"gave one task up 2 times.*--lifetime"):
            cluster.run([Job(fatal_but_on_the_lasting_worker, print)])


def test_an_odd_worker_is_named(site, tmp_path, caplog):
    shutil.copytree(
        Path(jkprime.__file__).parent, tmp_path / "jkprime", ignore=shutil.ignore_patterns("*.so")
    )
    with open(tmp_path / "jkprime" / "__init__.py", "a") as source:
        source.write("__version__ = '0.0.9'\n")
    with Cluster(site.address) as cluster:
        cluster.run([Job(os.getpid, lambda _: None)])
    assert not caplog.messages
    odd, address = site.add_worker(PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]))
    named = rf"the worker at {address} has jkprime 0\.0\.9 .*no native fft, no native sieve; this"
    with Cluster(site.address) as cluster, pytest.raises(JkprimeError, match=named):
        cluster.run([Job(partial(divmod, 1, 0), print)])
    assert len(caplog.messages) == 1 and re.match(named, caplog.messages[0])
    odd.kill()
    until(lambda: address not in site.client.nthreads())


def test_short_tasks_make_an_adaptive_cluster_want_more_workers(site):
    targets = []

    def jobs():
        while max(targets, default=0) < 2:
            assert len(targets) < 150
            yield Job(partial(time.sleep, 0.1), lambda _: None)
            targets.append(
                site.client.run_on_scheduler(
                    lambda dask_scheduler: dask_scheduler.adaptive_target("1s")
                )
            )
        raise KeyboardInterrupt

    with Cluster(site.address) as cluster:
        cluster.run([Job(partial(time.sleep, 0.1), lambda _: None)])  # Dask learns their length
        with pytest.raises(KeyboardInterrupt):
            cluster.run(jobs())


def test_workers_stop_when_the_client_is_killed(site, tmp_path):
    def executing():
        keys = site.client.run(lambda dask_worker: list(dask_worker.active_keys))
        return [key for some in keys.values() for key in some if key.startswith("decide")]

    # Hours of work: only stopping can end it within the test.
    with started(*search_words(site, tmp_path, 1111930, 1111930), env=site.env) as client:
        until(executing)
        client.kill()
    until(lambda: not executing())
    assert site.worker.poll() is None


LEAVES_WHEN_BUSY = """
import asyncio
def dask_setup(worker):
    async def lifetime():  # the call that --lifetime makes, at a moment that suits any machine
        while not worker.screening.is_set():
            await asyncio.sleep(0.05)
        await worker.close_gracefully(reason="worker-lifetime-reached")

    import threading
    from jkprime.search import tasks
    worker.screening, stop = threading.Event(), tasks.stop_if_abandoned
    def progress(stage, done, total):
        if done > 2048:  # past a block, at whose end the work can be saved
            worker.screening.set()
        stop()
    tasks.stop_if_abandoned = progress
    worker.loop.add_callback(lifetime)
"""


def test_a_worker_that_leaves_saves_its_checkpoint(site, tmp_path, monkeypatch):
    (tmp_path / "leaves.py").write_text(LEAVES_WHEN_BUSY)
    (home,) = site.client.nthreads()
    leaver, address = site.add_worker("--preload", tmp_path / "leaves.py")
    checkpoint = tmp_path / "J1111930.checkpoint"

    def jobs():
        yield Job(partial(decide, {1111930: str(checkpoint)}, "auto", "J"), print)
        assert leaver.wait(timeout=300) == 0
        yield Job(os.getpid, stop)

    def stop(_):
        raise KeyboardInterrupt

    with Cluster(site.address) as cluster, pytest.raises(KeyboardInterrupt):
        submit = cluster._client.submit

        def steered(*words, **how):
            there = how["key"].startswith("decide")
            return submit(*words, workers=address if there else home, **how)

        monkeypatch.setattr(cluster._client, "submit", steered)
        cluster.run(jobs())
    assert '"screening"' in checkpoint.read_text()


def test_a_task_that_its_worker_stops_is_submitted_again(site, tmp_path):
    def stopped_once():
        if not (tmp_path / "stopped").exists():
            (tmp_path / "stopped").touch()
            raise KeyboardInterrupt
        return "done"

    results = []
    with Cluster(site.address) as cluster:
        cluster.run([Job(stopped_once, results.append)])
    assert results == ["done"]


@pytest.mark.parametrize("fault", ["unreadable", "unreachable"])
def test_a_result_that_cannot_be_fetched_is_not_waited_for(site, monkeypatch, caplog, fault):
    client = os.getpid()

    def value():
        if os.getpid() == client:
            raise ImportError("not in the client")

    class Unreadable:
        def __reduce__(self):
            return value, ()

    with Cluster(site.address) as cluster:
        if fault == "unreachable":
            cluster.room()
            monkeypatch.setattr(cluster, "_look", lambda: None)
            monkeypatch.setattr("jkprime.workers.cluster.ANSWER_SECONDS", 0.1)
            monkeypatch.setattr(cluster._client, "_gather_remote", lambda *_: asyncio.sleep(999))
        cause = "ImportError" if fault == "unreadable" else "nothing came"
        with pytest.raises(JkprimeError, match=f"cannot fetch the result of a finished .*{cause}"):
            cluster.run([Job(lambda: Unreadable(), print)])
    assert caplog.text.count("it is submitted again") == 2


def test_a_search_outlives_its_client(site, tmp_path, capsys):
    tests = partial(query, tmp_path / "search.sqlite", "SELECT k, res64, seconds FROM tests")
    words = search_words(site, tmp_path, 3400, 3800)
    with started(*words, env=site.env) as client:
        until(tests)
        client.kill()
    kept = set(tests())
    result = answer(capsys, *words)
    assert result["complete"] and result["primes"] == known_primes(3400, 3800)
    assert set(tests()) > kept


def test_an_absent_scheduler_is_explained(tmp_path, capsys):
    with socket.socket() as unused, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        unused.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        assert run("search", "1..9", "--dir", tmp_path, "--scheduler", address) == 2
    assert f"cannot reach the scheduler at {address}" in capsys.readouterr().err


def test_without_dask_the_extra_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert run("search", "1..9", "--dir", tmp_path, "--scheduler", "") == 2
    assert "extra [dask]" in capsys.readouterr().err


def test_a_lost_scheduler_ends_the_run_cleanly(site, monkeypatch):
    """Last, as it takes the site down."""
    # The worst moment to collect the clients of the tests above: in the new client's own thread.
    body = threading.Thread.run
    monkeypatch.setattr(threading.Thread, "run", lambda thread: (gc.collect(), body(thread)))

    def jobs():
        yield Job(signal.pause, print)
        site.scheduler.kill()

    with (
        dask.config.set({"distributed.comm.timeouts.connect": "2s"}),
        Cluster(site.address) as cluster,
        pytest.raises(JkprimeError, match="lost the scheduler"),
    ):
        cluster.run(jobs())
