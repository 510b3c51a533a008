"""The language of triples: no number outside a comment goes unchecked and unnamed."""

import pytest

from checker_files import EXIT, statuses
from checker_triples import ACCEPTED, INVALID, JSON_ACCEPTED, REFUSED, false_triple_files
from jkcheck import check_text
from jkcheck.cli.command import main


def exit_code(file):
    return max(EXIT[status] for status in statuses(check_text(file)))


@pytest.mark.parametrize(("file", "primes", "named"), ACCEPTED)
def test_accepted(file, primes, named):
    reports = list(check_text(file))
    assert [(report.status, report.n) for report in reports] == [("prime", p) for p in primes]
    said = " ".join(text.partition(": ")[2] for report in reports for text in report.passed_over)
    assert bool(said) == bool(named)
    assert all(ascii(name)[1:-1] in said for name in named)


@pytest.mark.parametrize(("file", "count"), JSON_ACCEPTED)
def test_accepted_json(file, count):
    assert [(report.status, report.k) for report in check_text(file)] == [("prime", 17)] * count


@pytest.mark.parametrize("file", INVALID)
def test_invalid(file):
    assert exit_code(file) == 1


@pytest.mark.parametrize("file", REFUSED)
def test_refused(file):
    assert exit_code(file) == 2


def test_a_false_triple_is_never_passed():
    codes = {file: exit_code(file) for file in false_triple_files(seed=22, count=5000)}
    assert [file for file, code in codes.items() if code == 0] == []
    assert set(codes.values()) == {1, 2}


@pytest.mark.parametrize("options", [[], ["--quiet"], ["--json"]])
def test_the_command_names_what_it_passes_over(options, tmp_path, capsys):
    (path := tmp_path / "t.csv").write_text("prime,A,x0,attempts\n1009,7,27,12\n5,1,2,1\n")
    assert main([str(path), *options]) == 0
    said = f"jkcheck: {path}: passed over, line 1: column 'attempts'\n"
    assert capsys.readouterr().err == said


def test_a_number_after_the_last_triple_is_not_lost():
    *_, last = check_text("5,1,2\npp10 = [\n]")
    assert last.reason == "no triple follows line 2: the number '10'"


@pytest.mark.parametrize("remark", ["15.0x3.0", "121.100L.101"])
def test_a_decimal_point_hides_no_third_number(remark):
    assert exit_code(f"(1009, 7, 27) {remark}") == 2


@pytest.mark.parametrize("error", ["#NV", "####", "#DIV/0"])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("rest", ["{0}{1}{0}", "{0}{1}27", "0x7{1}0x1b", "-7{1}27", "7{1}27 # x0"])
def test_a_row_that_opens_with_an_error_is_no_comment(error, separator, rest):
    assert exit_code(f"5,1,2\n{error}{separator}{rest.format(error, separator)}\n") == 2


@pytest.mark.parametrize(
    "comment",
    [
        "#1009 7 27",
        "#run 2026-03-14 12:00",
        "#todo #soon #maybe",
        "#(p, A, x0) = (1011, 7, 27)",
        "#p,A,x0 = 1011,7,27",
        "#by Smith, Jones, 2025, 2026",
    ],
)
def test_a_comment_needs_no_blank_after_its_mark(comment):
    assert exit_code(f"{comment}\n5,1,2") == 0


def test_a_blank_may_stand_before_the_language_of_a_fence():
    factor = '{"format": "jk-certificate", "version": 1, "kind": "factor", "k": 8, "factor": 3}'
    assert statuses(check_text(f"``` json\n{factor}\n```")) == ["composite"]


@pytest.mark.parametrize("row", ["#NV,run1,1011,7,27", "#NV, me, 1011, 7, 27", "#NV,me,x,7,27"])
def test_an_error_is_seen_before_other_columns(row):
    assert exit_code(f"id,name,p,A,x0\n1,a,5,1,2\n{row}") != 0


def test_a_tuple_may_end_in_a_comma():
    assert statuses(check_text("[(1009, 7, 27,), (1011, 7, 27, )]")) == ["prime", "invalid"]
