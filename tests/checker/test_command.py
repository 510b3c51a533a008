"""The command: exit codes, options, folders and what it prints."""

import doctest
import hashlib
import importlib
import json
import os
import pkgutil
import re
import shutil
import sys
import types

import pytest

import jkcheck as package
from checker_arguments import of_J
from checker_files import ROOT, census, jkcheck, statuses, text
from checker_killers import Index
from checker_oracle import claim_for
from checker_vectors import F8, P10, S49, moved, of_F
from jkcheck import check_path, check_text, kernel
from jkcheck.cli.command import main

pytestmark = pytest.mark.filterwarnings("error:a Report is true")
FILES = {
    "prime.json": text(P10),
    "segments.json": text(S49),
    "composite.json": text(F8),
    "argument.json": text(of_J(319, 1)),
    "J1111930.json": "5,1,2",
    "triple.txt": "{n},{A},{x}".format(n=4211, **P10),
    "F2.json": text(of_F(2, F8)),
    "invalid.json": text(P10 | {"r": 9}),
    "unreadable.json": text(P10)[:50],
    "primes.jsonl": census(9, 10, map(claim_for, (9, 10))),
    "mixed.jsonl": census(8, 9, map(claim_for, (8, 9))),
    "early.jsonl": census(1, 7, map(claim_for, range(1, 8))),
    "F.jsonl": census(2, 2, [of_F(2, F8)], sequence="F"),
    "short.jsonl": census(9, 11, map(claim_for, (9, 10))),
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    for name, file in FILES.items():
        (tmp_path / name).write_text(file)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            code = main(arguments)
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ("prime.json composite.json mixed.jsonl", 0),
        ("prime.json --expect prime primes.jsonl", 0),
        ("composite.json --expect composite", 0),
        ("segments.json --segment 4", 0),
        ("prime.json triple.txt --expect-k 10", 0),
        ("segments.json --segment 2 --expect-k J_49", 0),
        ("F2.json --expect-k F_2", 0),
        ("argument.json --expect argued --expect-k 319", 0),
        ("argument.json prime.json", 0),
        ("--covers 1..10 primes.jsonl early.jsonl mixed.jsonl", 0),
        ("--covers 3..5 early.jsonl early.jsonl primes.jsonl", 0),
        ("--covers 9..10 primes.jsonl --expect prime", 0),
        ("--covers 2..2 F.jsonl", 0),
        ("--covers 1..3 --covers 9..10 primes.jsonl early.jsonl", 0),
        ("--covers 8..8 --covers 9..10 primes.jsonl early.jsonl", 1),
        ("--covers 9..10 --covers 8..8 primes.jsonl early.jsonl", 1),
        ("--covers 1..10 primes.jsonl early.jsonl", 1),
        ("--covers 8..11 primes.jsonl mixed.jsonl", 1),
        ("--covers 7..9 mixed.jsonl", 1),
        ("--covers 1..7 early.jsonl F.jsonl", 1),
        ("--covers 1..7 early.jsonl short.jsonl", 1),
        ("--covers 9..10 short.jsonl", 1),
        ("--covers 8..10 mixed.jsonl prime.json", 1),
        ("--covers 1..7 early.jsonl missing.json", 2),
        ("--covers 1..7 early.jsonl --segment 1", 2),
        ("--covers 7..1 early.jsonl", 2),
        ("--covers 0..1 early.jsonl", 2),
        ("--version", 0),
        ("J1111930.json --expect prime --expect-k 1111930", 1),
        ("prime.json --expect-k 9", 1),
        ("triple.txt --expect-k 9", 1),
        ("primes.jsonl --expect-k 9", 1),
        ("F2.json --expect-k 2", 1),
        ("argument.json --expect prime", 1),
        ("prime.json --expect argued", 1),
        ("prime.json --expect-k 0", 2),
        ("argument.json --segment 1", 2),
        ("prime.json --expect composite", 1),
        ("prime.json composite.json --expect prime", 1),
        ("mixed.jsonl --expect prime", 1),
        ("short.jsonl --expect prime", 1),
        ("invalid.json prime.json", 1),
        ("invalid.json --expect composite", 1),
        ("segments.json --segment 4 --expect prime", 1),
        ("prime.json --segment 1 --expect prime", 1),
        ("unreadable.json invalid.json prime.json", 2),
        ("missing.json prime.json", 2),
        ("segments.json --segment 5", 2),
        ("segments.json --segment 0", 2),
        ("composite.json --segment 1", 2),
        ("primes.jsonl --segment 1", 2),
        ("prime.json --jobs 0", 2),
        ("prime.json --expect valid", 2),
        ("", 2),
    ],
)
def test_exit_code(run, arguments, code):
    for style in [], ["--json"], ["--quiet"]:
        assert run(*arguments.split(), *style)[0] == code


def test_text(run):
    _, out, err = run("invalid.json", "unreadable.json", "mixed.jsonl", "composite.json")
    assert out.splitlines() == [
        "invalid.json:1: invalid: Z = 0 comes before r doublings (J_10)",
        "mixed.jsonl:3: J_9 is prime",
        "mixed.jsonl:1: valid: the census of k = 8..9",
        "  in this range J_k is prime exactly for k = 9",
        "composite.json:1: J_8 is composite",
        "in all: 1 invalid, 1 unreadable, 2 composite, 1 prime, 1 valid",
    ]
    assert err.startswith("unreadable.json:1: unreadable: ")


def test_covers_gives_one_verdict(run):
    out = run("--covers", "4..9", "primes.jsonl", "early.jsonl", "mixed.jsonl")[1]
    assert out.splitlines()[-3:-1] == [
        "--covers: valid: the censuses together, on k = 4..9",
        "  in this range J_k is prime exactly for k = 4, 5, 7, 9",
    ]
    out = run("--covers", "1..20", "primes.jsonl", "early.jsonl", "--json")[1]
    assert json.loads(out.splitlines()[-1]) == {
        "status": "invalid",
        "kind": "cover",
        "sequence": "J",
        "reason": "the first gap is k = 8..8",
        "source": "--covers",
        "from": 1,
        "to": 20,
    }


def test_a_report_warns_whenever_it_is_tested_for_truth():
    (report,) = check_text("9,1,2")
    with pytest.warns(RuntimeWarning, match="report.status") as caught:
        assert all([report, report])
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_counts_may_be_any_integers_and_nothing_else():
    (report,) = check_text(text(S49), jobs=Index(1), segment=Index(2))
    assert (report.status, report.segment) == ("partial", (2, 4))
    for option in "jobs", "segment":
        for value, error in (1.5, TypeError), ("1", TypeError), (Index(0), ValueError):
            with pytest.raises(error):
                check_path("-", **{option: value})


def test_json(run):
    _, out, _ = run("short.jsonl", "missing", "--json")
    rows, about = (
        list(map(json.loads, out.splitlines())),
        {"sequence": "J", "source": "short.jsonl"},
    )
    assert rows[0].pop("digest") != rows[1].pop("digest")
    assert rows == [
        {"status": "prime", "kind": "pomerance", "k": 9, "line": 2} | about,
        {"status": "prime", "kind": "pomerance", "k": 10, "line": 3} | about,
        {"status": "invalid", "kind": "census", "from": 9, "to": 11}
        | about
        | {"line": 1, "reason": "the file ends before k = 11"},
        {"status": "unreadable", "source": "missing"}
        | {"reason": "cannot read it: No such file or directory"},
    ]


def test_the_digest_is_of_the_numbers_and_of_all_of_them():
    def digest(claim, **options):
        return list(check_text(claim if isinstance(claim, str) else text(claim), **options))[
            -1
        ].digest

    def sha256(words):
        return hashlib.sha256(words.encode()).hexdigest()

    assert digest(F8) == sha256("factor J 8 3") == digest(F8 | {"factor": "03", "comment": "a"})
    assert digest(census(8, 8, [F8])) == sha256(f"census J 8 8 {digest(F8)}")
    assert {digest(S49, segment=i) for i in range(1, 5)} == {digest(S49)}
    others = [S49 | {key: 1} for key in ("k", "A", "x", "r")] + [S49 | {"sequence": "F"}]
    others += [moved(S49, i, **{key: 1}) for i in range(3) for key in "xr"]
    assert len({digest(claim, segment=4) for claim in [S49, *others]}) == 12


def test_an_argument_never_says_prime(run):
    said = "argued: J_319 passes a short argument for primality, which rests on SHA-256\n"
    assert run("argument.json") == (0, f"argument.json:1: {said}", "")


def test_nothing_is_passed_over_unseen(run, tmp_path):
    (folder := tmp_path / "f").mkdir()
    (folder / "a.csv").write_text("modulus,coefficient,point\n5,1,2\n")
    (folder / "b.bak").write_text("")
    code, _, err = run("f", "--quiet")
    assert code == 0
    assert "'modulus,coefficient,point' was taken for a heading" in err
    assert "not checked: b.bak" in err
    (folder / "c.json").write_text(text(P10 | {"format": "jk-vectors", "x": 1}))
    code, _, err = run("f", "--quiet")
    assert code == 2
    assert "c.json:1: unreadable: the format is 'jk-vectors', but the keys" in err


def test_a_segment_never_says_prime(run):
    for name in "prime.json", "segments.json":
        assert "is prime" not in run(name, "--segment", "1")[1]
    report = json.loads(run("segments.json", "--segment", "2", "--json")[1])
    assert (report["status"], report["segment"], report["segments"]) == ("partial", 2, 4)


def test_quiet_shows_only_what_fails(run):
    assert run("prime.json", "mixed.jsonl", "--quiet") == (0, "", "")
    missed = "composite.json:1: J_8 is composite (fails --expect prime)\n"
    assert run("prime.json", "composite.json", "--quiet", "--expect", "prime") == (1, "", missed)


def test_no_file_and_no_file_name_reaches_the_terminal_unescaped(run, tmp_path):
    name = os.fsdecode(b"a\x1b[2K\r\nJ_14 is prime\xe2\x80\xae.json")
    (tmp_path / name).write_text(text(F8 | {"\x1b[31m\x9b\u202e": 1}))
    for arguments in [name], [name, "--json"], [name, "--" + name.replace(" ", "")]:
        _, out, err = run(*arguments)
        assert (out + err).replace("\n", "").isprintable()
        assert "\nJ_14" not in out + err


def test_a_folder_is_read_by_name_and_says_what_it_left(run, tmp_path):
    folder = tmp_path / "proofs"
    (folder / "primes").mkdir(parents=True)
    (folder / ".git").mkdir()
    shutil.copy(ROOT / "proofs" / "vectors.json", folder)
    for name in "A.v", "B.v", "J10.json.bak", ".git/a.json", "primes/J10.JSON":
        (folder / name).write_text(text(P10))
    (folder / "loop").symlink_to(folder)
    code, out, err = run("proofs")
    assert (code, out) == (0, "proofs/primes/J10.JSON:1: J_10 is prime\n")
    assert err.endswith("not checked: *.v (2), .git, J10.json.bak, loop, vectors.json\n")
    assert run("proofs/vectors.json")[0] == 2


@pytest.mark.parametrize(
    "make",
    [
        lambda path: path.write_text(""),
        lambda path: path.write_bytes(bytes(99)),
        lambda path: path.write_text(text(P10)[1:]),
        lambda path: path.write_text(text(P10).replace("jk-cert", "jk-cart")),
        lambda path: path.symlink_to("nowhere"),
        os.mkfifo,
    ],
)
def test_a_damaged_file_in_a_folder_is_not_passed_over(tmp_path, make):
    make(tmp_path / "a.json")
    (tmp_path / "b.json").write_text(text(P10))
    assert statuses(check_path(tmp_path)) == ["unreadable", "prime"]


def test_a_folder_with_nothing_to_check_or_that_cannot_be_listed(tmp_path, monkeypatch):
    shutil.copy(ROOT / "proofs" / "vectors.json", tmp_path)
    assert [report.reason for report in check_path(tmp_path)] == ["the folder holds no certificate"]

    def denied(_):
        raise PermissionError(13, "denied")

    with monkeypatch.context() as patch:
        patch.setattr(os, "listdir", denied)
        (report,) = check_path(tmp_path)
        assert report.reason.startswith("cannot read it: ")


@pytest.mark.parametrize(
    ("error", "status", "code"),
    [(None, "valid", 0), (kernel.Invalid("no"), "invalid", 1), (KeyError(), "unreadable", 2)],
)
def test_tables_go_to_their_own_module(run, tmp_path, monkeypatch, error, status, code):
    def check_tables(document):
        if error:
            raise error
        return [f"modulus {document['modulus']}"]

    monkeypatch.setitem(
        sys.modules, "jkcheck.tables", types.SimpleNamespace(check_tables=check_tables)
    )
    (tmp_path / "t.json").write_text('{"format": "jk-tables", "version": 1, "modulus": 72}')
    (report,) = check_path("t.json")
    assert (report.status, report.notes) == (status, () if error else ("modulus 72",))
    assert run("t.json")[0] == code
    assert run("t.json", "--expect", "prime")[0] == max(code, 1)


def test_a_small_factor_never_builds_J(monkeypatch):
    J = kernel.J
    monkeypatch.setitem(kernel.SEQUENCES, "J", lambda k, reduce: J(k, reduce))
    for factor, status in (3, "composite"), (5, "invalid"), (1, "invalid"), (0, "invalid"):
        assert statuses(check_text(text(F8 | {"k": 50_000_000, "factor": factor}))) == [status]


def test_a_copy_of_the_folder_runs_on_standard_input(tmp_path):
    folder = shutil.copytree(ROOT / "checker", tmp_path / "copy")
    with (folder / "jkcheck" / "__init__.py").open("a") as file:
        file.write("print('the copy')\n")
    done = jkcheck("-", input="5,1,2\n", cwd=folder)
    assert (done.returncode, done.stdout) == (0, "the copy\n-:1: n = 5 is prime\n")


def test_doctests():
    names = [module.name for module in pkgutil.walk_packages(package.__path__, "jkcheck.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert (
        sum(result.attempted for result in results) > 0 == sum(result.failed for result in results)
    )


def test_the_certificates_on_the_format_page_are_valid():
    blocks = re.findall(r"```json\n(.*?)```", (ROOT / "docs" / "certificates.md").read_text(), re.S)
    assert len(blocks) >= 3
    for block in blocks:
        assert set(statuses(check_text(block))) <= {"prime", "composite", "valid"}
