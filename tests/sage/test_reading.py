"""The reader of audit.py: every number is checked, named or refused, and within the limits."""

import gzip

import pytest

import checker_triples as cases
from sage_runner import json_lines

pytestmark = pytest.mark.sage

AUDIT = """
import io
from jksage.checking import files
def audit(text):
    told = []
    verdicts = files.audit_stream(io.BufferedReader(io.BytesIO(text.encode())), "", told.append)
    return list(verdicts), [message.partition("passed over: ")[2] for message in told]
"""


@pytest.fixture
def audit_all(sage):
    """For each text, its verdicts and what was named as passed over."""
    return lambda texts: sage.evaluate(f"{AUDIT}result = list(map(audit, {list(texts)!r}))")


def statuses(verdicts):
    return {verdict["status"] for verdict in verdicts}


def test_every_documented_form_reads(audit_all):
    answers = audit_all(text for text, _, _ in cases.ACCEPTED)
    for (text, primes, named), (verdicts, told) in zip(cases.ACCEPTED, answers, strict=True):
        found = [(verdict["status"], verdict.get("n")) for verdict in verdicts]
        assert found == [("prime", hex(p)) for p in primes], text
        assert bool(told) == bool(named) and all(word in " ".join(told) for word in named), text


def test_json_in_fences_and_arrays(audit_all):
    answers = audit_all(text for text, _ in cases.JSON_ACCEPTED)
    for (text, count), (verdicts, _) in zip(cases.JSON_ACCEPTED, answers, strict=True):
        assert [(v["status"], v.get("k")) for v in verdicts] == [("prime", 17)] * count, text


def test_false_triples_are_invalid(audit_all):
    for text, (verdicts, _) in zip(cases.INVALID, audit_all(cases.INVALID), strict=True):
        assert statuses(verdicts) - {"prime"} == {"invalid"}, text


def test_what_the_grammar_lacks_is_unreadable(audit_all):
    for text, (verdicts, _) in zip(cases.REFUSED, audit_all(cases.REFUSED), strict=True):
        assert "unreadable" in statuses(verdicts), text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5,1,2\n#NOTE! checked twice in 2026", {"prime"}),
        ("5,1,2\n#by Smith, Jones, 2025, 2026", {"prime"}),
        ("5,1,2\n#years: 2025, 2026", {"prime"}),
        ("p\tA x0\n5 1 2", {"prime"}),
        ("5,1,2\n#(p, A, x0) = (1011, 7, 27)", {"prime"}),
        ("p,A,x\u2081\n5,1,2", {"prime"}),
        ("i,by,p,A,x0\n1,me,5,1,2\n#NV,v2,1011,7,27", {"prime", "invalid"}),
        ("5,1,2\n#NUM! me 1011 7 27", {"prime", "unreadable"}),
        ("5,1,2\n#Div/0!;7;27", {"prime", "unreadable"}),
        ("5,1,2\n####;7\t27", {"prime", "unreadable"}),
        ("5,1,2\n#NV 7 27 # lost", {"prime", "unreadable"}),
        ("p;A;x4.6\n5;1;2", {"prime", "unreadable"}),
        ("\tp\tA\tx0\n0\t5\t\t1\t2", {"unreadable"}),
    ],
)
def test_the_borders_of_comments_headings_and_columns(audit_all, text, expected):
    ((verdicts, _),) = audit_all([text])
    assert statuses(verdicts) == expected


def test_a_false_triple_in_any_spelling_and_place_is_noticed(audit_all):
    texts = list(cases.false_triple_files(seed=22, count=1000))
    for text, (verdicts, _) in zip(texts, audit_all(texts), strict=True):
        assert statuses(verdicts) & {"invalid", "unreadable"}, text


@pytest.mark.parametrize(
    ("start", "filling", "cause"),
    [
        ("", " ", "50,000,000 bytes"),
        ("", "\n", "without a claim"),
        ("", "# a comment, long enough that the bytes run out before the lines do\n", "a claim"),
        ('{"meta": "', "x", "256,000,000 bytes"),
        (cases.J17, " ", "without a claim"),
    ],
    ids=["one line", "blank lines", "comments", "meta", "blanks after JSON"],
)
def test_what_never_ends_is_refused(sage, tmp_path, start, filling, cause):
    """The file unpacks to 10 GB, so the test would not end if the reader did not stop."""
    megabyte = gzip.compress(filling.encode() * (10**6 // len(filling)))
    (path := tmp_path / "file").write_bytes(gzip.compress(start.encode()) + megabyte * 10_000)
    done = sage.run("audit.py", path)
    assert done.returncode == 2 and cause in done.stdout


@pytest.mark.parametrize(
    ("limit", "text", "cause"),
    [
        ("json_objects.MOST_MARKS", '{"meta": [' + "0," * 200 + "0]}", "quotes, commas"),
        ("tokens.MOST_TOKENS", "(5, 1, 2) " * 20, "numbers, words and signs"),
        ("tokens.MOST_TOKENS", "5,1,2\n" + "|-|-|\n" * 20 + "5,1,2", "numbers, words and signs"),
        ("tokens.MOST_TOKENS", "5,1,2\n|-|-|\n" * 20, None),
        ("text.IDLE_LINES", "5,1,2\n" + "#\n" * 101 + "5,1,2", "without a claim"),
        ("text.IDLE_LINES", ("5,1,2\n" + "#\n" * 99) * 3, None),
    ],
    ids=["marks", "tokens", "tokens of rules", "tokens anew", "lines", "lines anew"],
)
def test_the_other_limits(sage, limit, text, cause):
    verdicts, _ = sage.evaluate(f"""{AUDIT}
from unittest.mock import patch
with patch("jksage.reading.{limit}", 100):
    result = audit({text!r})
""")
    assert cause in verdicts[-1]["reason"] if cause else statuses(verdicts) == {"prime"}


@pytest.mark.parametrize(
    "filling", [" ", "$ ", "(", "#", "#,", "1", "1.", '"', "`", "\\begin{", "^"]
)
def test_no_pattern_takes_quadratic_time(audit_all, filling):
    """If one did, these lines would take minutes."""
    middle = filling * (100_000 // len(filling))
    answers = audit_all(f"{start}{middle}x" for start in ("-", "(5,1,2)1 1", "7,#", "p,A,x0,"))
    assert all(verdicts for verdicts, _ in answers)


def test_a_faulty_row_computes_no_power(audit_all):
    """Each would take a tenth of a second."""
    ((verdicts, _),) = audit_all(["5,1,2\n" + "9^12000000, 9^12000000, z\n" * 2000])
    assert "1000 faults in a row" in verdicts[-1]["reason"]


def test_memory_does_not_grow_with_the_number_of_moduli(sage):
    """And a modulus that comes again after its ring was dropped is judged as before."""
    text = "".join(f"{n},3,2\n1009,7,27\n" for n in range(10_001, 10_601, 2))
    done = sage.launch(
        "audit.py",
        "-",
        "--json",
        setup=f"""
import tempfile
sys.path.insert(0, SCRIPTS)
from jksage.checking import files, memory
from jksage.mathematics import modular
memory.CURVES_BETWEEN_SWEEPS, judge = 100, files.judge
files.judge = lambda item: judge(item) | {{"rings": len(modular.RINGS)}}
(file := tempfile.TemporaryFile()).write({text.encode()!r})
file.seek(0)
os.dup2(file.fileno(), 0)
""",
    )
    verdicts = json_lines(done.stdout)
    assert statuses(verdicts[1::2]) == {"prime"} and len(verdicts) == 600
    assert max(verdict["rings"] for verdict in verdicts) < 150  # of 301
