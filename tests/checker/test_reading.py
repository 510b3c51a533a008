"""Files as people have them, the limits, and the frozen samples."""

import bz2
import gzip
import itertools
import json
import lzma
import resource
import sqlite3
import tracemalloc
import zipfile
from contextlib import closing

import pytest
from gmpy2 import mpz

from checker_files import HEAD, ROOT, census, hexed, jkcheck, statuses, text
from checker_oracle import claim_for
from checker_vectors import F8, P10, S49
from jkcheck import check_path, check_text
from jkcheck.formats import parsing, reading, tokens, values

SAMPLES = ROOT / "tests" / "samples"
CENSUS = census(7, 10, map(claim_for, range(7, 11)))
FILES = {
    "certificate": (text(S49 | {"comment": "caf\u00e9"}).replace("\\u00e9", "\u00e9"), ["prime"]),
    "census": (CENSUS, ["prime", "composite", "prime", "prime", "valid"]),
    "triples": ("p,A,x0\n5,1,2 # caf\u00e9\n7,0,2\n", ["prime", "prime"]),
}
SAVED = {
    **{name: lambda s, name=name: s.encode(name) for name in ("utf-8-sig", "cp1252", "utf-32")},
    "utf-16-le": lambda s: ("\ufeff" + s).replace("\n", "\r\n").encode("utf-16-le"),
    "utf-16-be": lambda s: ("\ufeff" + s).encode("utf-16-be"),
    "utf-16, no mark": lambda s: s.encode("utf-16-le"),
    "cr": lambda s: s.replace("\n", "\r").encode(),
    "no final newline": lambda s: s.rstrip().encode(),
    "gzip": lambda s: gzip.compress(s.encode()),
    "gzip of utf-16": lambda s: gzip.compress(s.encode("utf-16")),
    "gzip in two members": lambda s: gzip.compress(s[:9].encode()) + gzip.compress(s[9:].encode()),
}


@pytest.fixture
def check(tmp_path):
    def run(data):
        (tmp_path / "file").write_bytes(data)
        return list(check_path(tmp_path / "file"))

    return run


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", FILES)
def test_saved_another_way(check, name, saved):
    file, expected = FILES[name]
    assert statuses(check(file.encode())) == expected
    assert check(SAVED[saved](file)) == check(file.encode())


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize(
    "file", ['\n {"a": "\\\\\\"}",\n "b": [{}]}\n\n{}{}\n', "1,2,3\n\n 4 5 6\n"]
)
def test_where_the_blocks_end_does_not_matter(saved, file):
    data = SAVED[saved](file)
    whole = list(reading.records(iter([data])))
    lines = [record.line for record in whole if record.text.strip()]
    assert lines == ([2, 5, 5] if "{" in file else [1, 3])
    for size in 1, 2, 3, 7:
        blocks = (data[i : i + size] for i in range(0, len(data), size))
        assert list(reading.records(blocks)) == whole


@pytest.mark.parametrize("file", [text(S49), CENSUS])
@pytest.mark.parametrize("wrap", [bytes, gzip.compress])
def test_no_truncation_passes(check, file, wrap):
    data = wrap(file.rstrip().encode())
    for length in range(len(data)):
        assert check(data[:length])[-1].status in ("invalid", "unreadable")


def test_a_wrong_gzip_checksum(check):
    data = gzip.compress(text(P10).encode())
    assert check(data[:-8] + bytes(8))[-1].reason == "the gzip data is damaged"


def test_a_fault_is_given_its_line():
    indented = json.dumps(hexed(HEAD | P10), indent=1).replace('"x":', '"x"')
    assert [report.line for report in check_text("\n" + indented)] == [8]
    reports = list(check_text("# c\n5,1,2\n\n5,1\n5,1,1\n7,0,2"))
    assert statuses(reports) == ["prime", "unreadable", "invalid", "prime"]
    assert [report.line for report in reports] == [2, 4, 5, 6]


def test_certificates_in_a_row_are_independent():
    file = text(P10) + text(F8 | {"k": 8.0}) + "\ufeff" + text(F8)
    assert statuses(check_text(file)) == ["prime", "unreadable", "composite"]


def test_every_triple_on_a_line_is_checked():
    assert statuses(check_text("[(5, 1, 2), (9, 1, 2), (7, 0, 2)]")) == [
        "prime",
        "invalid",
        "prime",
    ]


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        ("(10^3+9,,7,27)", "4 fields, expected 3"),
        ("(5, 1, 2), (9, 1)", "2 fields, expected 3"),
        ("(5, 1, 2), (9", "numbers beside the triple"),
        ("(5, 1, 2), (S, 1, 2)", "numbers beside the triple"),
        ("(5, 1, 2) 9,1,2", "numbers beside the triple"),
        ("(9^999999999, 1, 2)", "longer than the limit"),
        ("(2^40000000*2^40000000, 1, 2)", "longer than the limit"),
        ("(9^9^9, 1, 2)", "not an integer"),
        ("(10^3+9 1, 7, 27)", "not an integer"),
        ("5,1,__import__('os')**2", "not an integer"),
        ("ff,ab,cd\n5,1,2", "not an integer"),
        ("Here:\n```\n{\n}\n```", "JSON must fill its file"),
        ("5,1,2 a remark", "not an integer"),
        ("a remark", "put # before a remark"),
    ],
)
def test_a_damaged_triple_is_not_misread(file, reason):
    assert any(reason in (report.reason or "") for report in check_text(file))


@pytest.mark.parametrize(
    ("module", "limit", "start", "unit", "reason"),
    [
        (reading, "MAX_MARKS", '{"meta": [', "0,", "commas, brackets and quotes"),
        (reading, "MAX_MARKS", '{"meta": "', "\\n", "commas, brackets and quotes"),
        (parsing, "MAX_IDLE", "5,1,2\n", "# a comment\n", "without a claim"),
        (parsing, "MAX_IDLE", "", '{"format": "jk-resume", "version": 1}', "without a claim"),
        (parsing, "MAX_IDLE_LINES", "5,1,2\n", "\n", "without a claim"),
        (parsing, "MAX_IDLE_LINES", "5,1,2\n", "|--|\n", "without a claim"),
        (tokens, "MAX_TOKENS", "5,1,2\n", "|--|\n", "numbers, words and signs"),
        (parsing, "MAX_FAULTS", "5,1,2\n", "5,1\n", "faults in a row"),
    ],
)
def test_no_endless_file_is_read_for_ever(module, limit, start, unit, reason, monkeypatch):
    monkeypatch.setattr(module, limit, 100)
    blocks = itertools.chain([start.encode()], itertools.repeat(unit.encode()))
    *_, (_, last) = itertools.islice(parsing.parse(blocks), 1000)
    assert reason in str(last)


def test_a_claim_starts_the_count_again(monkeypatch):
    monkeypatch.setattr(parsing, "MAX_IDLE", 100)
    monkeypatch.setattr(parsing, "MAX_IDLE_LINES", 10)
    monkeypatch.setattr(tokens, "MAX_TOKENS", 20)
    for row in "5,1,2\n", "(5,1,2)\n":
        assert statuses(check_text(f"# a comment\n|--|\n{row}" * 100)) == ["prime"] * 100


def test_too_many_tokens(monkeypatch):
    monkeypatch.setattr(tokens, "MAX_TOKENS", 7)
    assert statuses(check_text("(5,1,2)")) == ["prime"]
    assert statuses(check_text("(5,1,2).")) == ["unreadable"]


@pytest.mark.parametrize(
    "unit", [" ", "\t", " $", "(", "(1", "`", '"', "#", "#a,", "1,", "a1", "1^"]
)
@pytest.mark.parametrize("frame", ["-{}x", "{}x", "(5,1,2){}x", "(2{}x,1,2)", "#N{}x", "a={}x"])
def test_no_refusal_is_quadratic(frame, unit):
    """Anything quadratic would take minutes on some of these."""
    assert len(list(check_text(frame.format(unit * 30_000)))) >= 1


def test_memory_stays_flat():
    def peak(count):
        blocks = (f"{i}. ({i}, 1, 2)\n".encode() for i in range(count))
        tracemalloc.start()
        assert sum(1 for _ in parsing.parse(blocks)) == 2 * count
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(3000) < peak(300) + 50_000


def test_other_formats_are_named(check, tmp_path):
    data = text(P10).encode()
    with zipfile.ZipFile(tmp_path / "zip", "w") as archive:
        archive.writestr("J10.json", data)
    with closing(sqlite3.connect(tmp_path / "SQLite")) as database:
        database.execute("CREATE TABLE factors (k)")
    files = {name: (tmp_path / name).read_bytes() for name in ("zip", "SQLite")}
    for name, file in (files | {"xz": lzma.compress(data), "bzip2": bz2.compress(data)}).items():
        for wrap in bytes, gzip.compress:
            (report,) = check(wrap(file))
            assert f" {name} file" in report.reason


def test_a_census_in_an_array_in_a_fence():
    lines = ",".join(CENSUS.splitlines())
    assert statuses(check_text(f"```json\n[{lines}]\n```"))[-1] == "valid"
    assert statuses(check_text(f"```json\n[{lines}"))[-2:] == ["unreadable", "invalid"]


def test_prose_does_not_flood():
    assert statuses(check_text("some text\n" * 1000)) == ["unreadable"] * 11


def test_long_decimal_strings_and_triples():
    n = "9" * 5000
    assert statuses(check_text(text({"kind": "factor", "n": n, "factor": 3}))) == ["composite"]
    (report,) = check_text(f"{n},2,1")
    assert (report.status, report.n) == ("invalid", 10**5000 - 1)
    assert "singular" in repr(report)


def test_n_may_have_as_many_bits_as_the_limit_on_k():
    def status(n):
        return statuses(check_text(text({"kind": "factor", "n": n, "factor": 2})))[:1]

    assert status("0x8" + "0" * 12_499_999) == ["composite"]
    assert status("0x1" + "0" * 12_500_000) == ["unreadable"]
    assert status("1" + "0" * 16_000_000) == ["unreadable"]


def test_the_limit_on_digits_spares_every_residue_of_the_largest_term():
    largest = mpz(1) << values.MAX_K + 5
    assert all(largest.num_digits(base) <= most for base, most in values.MAX_DIGITS.items())


def test_a_bomb_is_refused_in_less_memory_than_it_would_fill(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (150 * 10**6, 150 * 10**6))

    bomb = gzip.compress(b'{"comment": "') + gzip.compress(b"a" * 10**6) * 256
    (tmp_path / "bomb").write_bytes(bomb)
    done = jkcheck(tmp_path / "bomb", preexec_fn=limit)
    assert done.returncode == 2
    assert done.stderr.endswith("bomb:1: unreadable: the certificate is larger than 256 MB\n")


@pytest.mark.parametrize("start", [b"", b"{}", b"5,"])
def test_endless_blanks_are_refused(start, monkeypatch):
    monkeypatch.setattr(reading, "MAX_IDLE", 1000)
    monkeypatch.setattr(reading, "MAX_BYTES", dict.fromkeys(reading.MAX_BYTES, 10_000))
    with pytest.raises(reading.Unreadable, match="larger than"):
        list(reading.records(itertools.chain([start], itertools.repeat(b"  "))))


def test_the_size_limit_is_for_each_line_of_a_census(monkeypatch):
    monkeypatch.setitem(reading.MAX_BYTES, "certificate", 100)
    assert statuses(check_text(CENSUS))[-1] == "valid"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pomerance-v1.json", [(10, "prime")]),
        ("segments-v1.json", [(49, "prime")]),
        ("factor-v1.json", [(8, "composite")]),
        ("witness-v1.json", [(14, "composite")]),
        ("census-v1.jsonl", [(8, "composite"), (9, "prime"), (None, "valid")]),
        ("argument-v1.json", [(319, "argued")]),
        ("triples.txt", [(None, "prime"), (None, "prime")]),
    ],
)
def test_frozen_samples(name, expected):
    assert [(report.k, report.status) for report in check_path(SAMPLES / name)] == expected
