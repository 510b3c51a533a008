"""The scripts among launchers, descriptors, other runs and signals: nothing is lost or forged."""

import fcntl
import gzip
import json
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from sage_runner import ROOT, SCRIPTS, json_lines, sage_command

pytestmark = pytest.mark.sage

SAMPLES = ROOT / "tests" / "samples"
CERTIFY = ("certify.py", "F_1..9")
DERIVE = ("derive_tables.py", "--sequence", "F")
writers = pytest.mark.parametrize("call", [CERTIFY, DERIVE], ids=lambda call: call[0])


def redirect(number, path, flags="os.O_WRONLY | os.O_APPEND"):
    return f"os.dup2(os.open({str(path)!r}, {flags}), {number})\n"


def while_verifying(k, statement):
    """A setup that executes the statement while the certificate for this k is being verified."""
    return f"""
sys.path.insert(0, SCRIPTS)
from jksage.checking import certificates
verdict = certificates.verdict
def disturbed(certificate):
    if certificate["k"] == {k}:
        {statement}
    return verdict(certificate)
certificates.verdict = disturbed
"""


def signal_at(k, number):
    return while_verifying(k, f"os.kill(os.getpid(), {number})")


@pytest.mark.parametrize("script", sorted(path.name for path in SCRIPTS.glob("*.py")))
def test_every_script_runs_under_another_name(sage, script):
    done = sage.launch(script, "--no-such-option")
    assert done.returncode == 2
    assert done.stderr.startswith(f"usage: {script} ")


def test_a_false_certificate_fails_under_another_name(sage, tmp_path):
    (tmp_path / "false.txt").write_text("15,1,2\n")
    done = sage.launch("audit.py", tmp_path / "false.txt")
    assert done.returncode == 1
    assert "invalid" in done.stdout


@writers
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "-", "link"])
def test_a_descriptor_is_written_to_and_gets_only_the_data(sage, tmp_path, call, name):
    log, plain = tmp_path / "log", tmp_path / "plain"
    log.write_text("kept\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    setup = redirect(1, log) + redirect(2, "/dev/full") + f"os.chdir({str(tmp_path)!r})"
    assert sage.launch(*call, "-o", name, setup=setup).returncode == 0
    assert sage.run(*call, "-o", plain).returncode == 0
    assert log.read_text() == "kept\n" + plain.read_text()


def test_standard_input_is_no_output(sage, tmp_path):
    (path := tmp_path / "input").write_text("kept")
    done = sage.launch(*CERTIFY, "-o", "/dev/stdin", setup=redirect(0, path, "os.O_RDONLY"))
    assert (done.returncode, path.read_text()) == (2, "kept")
    assert done.stderr == "/dev/stdin: cannot write: it is not open for writing\n"


@writers
@pytest.mark.parametrize(
    ("sample", "suffix", "cause"),
    [
        ("search-v1.sqlite", "", "a database"),
        ("search-v1.sqlite", "-journal", "part of a database"),
        ("journal-v1", "", "journal"),
        ("checkpoint-v1-chain", "", "checkpoint"),
        ("resume-v1", "", "the state of a check"),
        ("unchecked-v1", "", "another program"),
        ("checked-v1.jsonl", "", "another program"),
        ("argument-v1.json", "", "another program"),
        ("paper-values-v2.json", "", "another program"),
    ],
)
def test_stored_work_is_not_replaced(sage, tmp_path, call, sample, suffix, cause):
    path = Path(shutil.copy(SAMPLES / sample, tmp_path / "work"))
    done = sage.run(*call, "-o", f"{path}{suffix}")
    assert done.returncode == 2 and cause in done.stderr
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == (SAMPLES / sample).read_bytes()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_state_is_known_in_any_layout(sage, tmp_path, pack):
    state = json.loads((SAMPLES / "resume-v1").read_text())
    content = pack(json.dumps(dict(reversed(state.items())), indent=1).encode())
    (path := tmp_path / "state").write_bytes(content)
    for call in (*CERTIFY, "-o"), ("audit_paper.py", "--latex"):
        done = sage.run(*call, path)
        assert done.returncode == 2 and "the state of a check" in done.stderr
    assert path.read_bytes() == content


def test_a_state_that_appears_during_the_work_is_kept(sage, tmp_path):
    setup = while_verifying(6, f"shutil.copy({str(SAMPLES / 'resume-v1')!r}, 'out')")
    setup += f"import shutil; os.chdir({str(tmp_path)!r})"
    assert sage.launch(*CERTIFY, "-o", "out", setup=setup).returncode == 2
    assert (tmp_path / "out").read_bytes() == (SAMPLES / "resume-v1").read_bytes()


def test_the_projects_own_files_are_not_outputs(sage):
    names = ["proofs/primes/J17.json", "sage_scripts/audit.py", "proofs/tables.json", "proofs/new"]
    refused = sage.evaluate(f"""
from jksage.console.stored_work import SCRIPTS, stored_work
result = [bool(stored_work(SCRIPTS.parent / name)) for name in {names}]
""")
    assert refused == [True, True, False, False]


@writers
def test_an_output_named_gz_is_gzipped_the_same_each_time(sage, tmp_path, call):
    paths = plain, first, second = [tmp_path / name for name in ("plain", "a.gz", "b.GZ")]
    assert [sage.run(*call, "-o", path).returncode for path in (*paths, first)] == [0] * 4
    assert gzip.decompress(first.read_bytes()) == plain.read_bytes()
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes()[4:8] == bytes(4)  # the time


def test_a_file_system_without_locks_and_a_lock_file_left_by_a_killed_run(sage, tmp_path):
    setup = """
import errno, fcntl
def flock(*arguments):
    raise OSError(errno.ENOSYS, "no locks")
fcntl.flock = flock
"""
    (tmp_path / ".out.lock").touch()
    assert sage.launch(*CERTIFY, "-o", tmp_path / "out", setup=setup).returncode == 0
    assert list(tmp_path.iterdir()) == [tmp_path / "out"]


def test_as_on_macos(sage, tmp_path):
    """There /dev/stdout is not the same file as descriptor 1, and fsync leaves data in a cache."""
    setup = """
import fcntl
os.path.samestat = lambda a, b: False
fcntl.F_FULLFSYNC, control = -51, fcntl.fcntl
fcntl.fcntl = lambda file, what: print("flushed") if what == -51 else control(file, what)
"""
    piped = sage.launch(*DERIVE, "-o", "/dev/stdout", setup=setup)
    assert "flushed" in sage.launch(*DERIVE, "-o", tmp_path / "out", setup=setup).stdout
    assert piped.stdout == (tmp_path / "out").read_text()


def test_an_input_or_another_output_is_not_replaced(sage, tmp_path):
    (tmp_path / "input").write_text("kept")
    os.link(tmp_path / "input", tmp_path / "alias")
    causes = sage.evaluate(f"""
from pathlib import Path
from jksage.console import outputs
here, result = Path({str(tmp_path)!r}), []
for names in ["alias"], ["new", "./new"], ["new", "other"]:
    try:
        with outputs.reserved([here / name for name in names], [here / "input"]):
            result.append("")
    except OSError as error:
        result.append(error.strerror)
""")
    assert ["an input, or another output" in cause for cause in causes] == [True, True, False]


def test_an_unwritable_folder_is_noticed_before_the_work(sage):
    setup = (
        "sys.path.insert(0, SCRIPTS)\nimport jksage.console.command, jksage.checking.certificates\n"
    )
    setup += "os.geteuid() or os.seteuid(65534)"  # root could write anywhere
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "census")).write_text("kept")
        path.chmod(0o666)
        os.chmod(folder, 0o555)
        done = sage.launch(*CERTIFY, "-o", path, setup=setup)
        assert (done.returncode, path.read_text()) == (2, "kept")
    assert done.stderr == f"{path}: cannot write: Permission denied\n"


@writers
def test_two_runs_on_one_output(sage, tmp_path, call):
    with (tmp_path / ".out.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        done = sage.run(*call, "-o", tmp_path / "out")
    assert done.returncode == 2 and "another run is writing it" in done.stderr
    assert sage.run(*call, "-o", tmp_path / "out").returncode == 0  # its holder is gone
    assert list(tmp_path.iterdir()) == [tmp_path / "out"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP], ids=str)
def test_a_signal_saves_the_finished_part(sage, tmp_path, number):
    (path := tmp_path / "c.jsonl").write_text("kept")
    done = sage.launch(*CERTIFY, "-o", path, setup=signal_at(6, int(number)))
    part = tmp_path / "c.1-5.jsonl"
    assert done.returncode == 130
    assert done.stderr.endswith(f"k = 1..5 is saved in {part}\ninterrupted\n")
    assert sorted(tmp_path.iterdir()) == [part, path]
    assert (part.read_text(), path.read_text()) == (sage.run("certify.py", "F_1..5").stdout, "kept")


def test_the_finished_part_of_a_gzipped_census_is_gzipped(sage, tmp_path):
    sage.launch(*CERTIFY, "-o", tmp_path / "c.jsonl.gz", setup=signal_at(6, int(signal.SIGTERM)))
    census = gzip.decompress((tmp_path / "c.1-5.jsonl.gz").read_bytes()).decode()
    assert census == sage.run("certify.py", "F_1..5").stdout


def test_a_hang_up_is_no_success_and_nohup_holds(sage):
    call, setup = ("audit.py", SAMPLES / "factor-v1.json"), signal_at(8, int(signal.SIGHUP))
    assert sage.launch(*call, setup=setup).returncode == 130
    nohup = "import signal; signal.signal(signal.SIGHUP, signal.SIG_IGN)"
    done = sage.launch(*call, setup=nohup + setup)
    assert done.returncode == 0 and "composite" in done.stdout


def test_a_closed_stderr_neither_stops_the_work_nor_enters_the_data():
    call = [*sage_command(), str(SCRIPTS / CERTIFY[0]), CERTIFY[1]]
    done = subprocess.run(["sh", "-c", '"$@" 2>&-', "sh", *call], capture_output=True, check=True)
    assert [line.get("k") for line in json_lines(done.stdout)] == [None, *range(1, 10)]


def test_a_dead_stderr_changes_no_exit_code(sage):
    assert sage.launch("certify.py", "0", setup=redirect(2, "/dev/full")).returncode == 2


@pytest.mark.parametrize("setup", [redirect(1, "/dev/full"), "os.close(1); sys.stdout = None"])
def test_a_lost_census_is_an_error(sage, setup):
    assert sage.launch(*CERTIFY, setup=setup).returncode == 2


@pytest.mark.parametrize("encoding", ["ascii", "utf-8"])
def test_a_file_name_forges_no_line(sage, tmp_path, encoding):
    name = os.fsdecode(b"\xff\xc3\xa9\nJ_99 is prime\n")
    setup = f"sys.stdout.reconfigure(encoding={encoding!r}, errors='strict')"
    for code, call in (
        (0, [*DERIVE, "-o", tmp_path / name]),
        (0, [*DERIVE, "--check", "-o", tmp_path / name]),
        (2, [*DERIVE, "-o", tmp_path / "absent" / name]),
        (2, [*DERIVE, name]),
        (2, ["audit.py", tmp_path / "absent" / name]),
    ):
        done = sage.launch(*call, setup=setup)
        assert done.returncode == code
        assert r"\nJ_99 is prime\n" in done.stdout + done.stderr
