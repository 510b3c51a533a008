"""proofs/vectors.json: the checker gives each result, and the file is what it says it is."""

import json

import gmpy2
import jsonschema
import pytest

import checker_arguments
import checker_vectors
from checker_files import EXIT, ROOT, VECTORS, overall, statuses, unhexed
from checker_oracle import subject
from jkcheck import check_text
from jkcheck.batch import checking
from jkcheck.cli.command import main

DOCUMENT = json.loads(VECTORS.read_text())
ALL = DOCUMENT["vectors"]
SEGMENTED = [vector for vector in ALL if "segments" in vector]


def each(vectors):
    return pytest.mark.parametrize("vector", vectors, ids=lambda vector: vector["id"])


def schema(name):
    document = json.loads((ROOT / "docs" / f"{name}.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(document)
    return document


@each(ALL)
def test_result_reason_and_exit_code(vector, tmp_path):
    reports = list(check_text(vector["file"]))
    assert overall(reports) == (vector["result"], vector.get("reason"))
    if "primes" in vector:
        assert [report.k for report in reports if report.status == "prime"] == vector["primes"]
    path = tmp_path / "vector"
    path.write_bytes(vector["file"].encode())
    assert main([str(path)]) == EXIT[vector["result"]]


@each(SEGMENTED)
def test_each_segment_alone(vector):
    for number, status in enumerate(vector["segments"], start=1):
        assert statuses(check_text(vector["file"], segment=number)) == [status]


def test_workers_give_the_same_reports(tmp_path, monkeypatch):
    for vector in ALL:
        (tmp_path / f"{vector['id']}.json").write_bytes(vector["file"].encode())
    monkeypatch.setattr(checking, "HEAVY", -1)  # every check goes to a worker
    alone = list(checking.check_path(tmp_path))
    assert len(alone) > len(ALL)
    assert list(checking.check_path(tmp_path, jobs=3)) == alone


def test_the_file_is_what_the_generator_writes():
    assert VECTORS.read_text() == checker_vectors.document()


def test_every_condition_has_a_vector_that_fails_it_alone_if_one_can():
    assert {vector.get("condition") for vector in ALL} - {None} == set(DOCUMENT["conditions"])
    assert {flag for vector in ALL for flag in vector["flags"]} == set(DOCUMENT["flags"])
    alone = {vector["condition"] for vector in ALL if "Alone" in vector["flags"]}
    # The docs say why these cannot.
    assert set(checker_vectors.REASONS) - alone == {"n-min", "r-range"}
    assert set(checker_arguments.REASONS) - alone == {"B-unit", "on-curve"}


def test_the_flags_on_primality_are_true():
    for vector in ALL:
        for flag in {"FalsePrime", "FalseComposite"} & set(vector["flags"]):
            claim = unhexed(vector["claim"])
            assert gmpy2.is_prime(subject(claim)) == (flag == "FalseComposite")


def test_the_file_fits_its_schema():
    jsonschema.validate(DOCUMENT, schema("vectors"))


def test_the_certificate_schema_agrees_with_the_checker():
    first = schema("certificate")
    later = {"$defs": first["$defs"], "$ref": "#/$defs/censusLine"}
    validators = [jsonschema.Draft202012Validator(each) for each in (first, later)]
    # A schema cannot see these faults.
    hidden = ("is repeated", "nesting", "float, not", "NaN is not")
    compared = 0
    for vector in ALL:
        rows = vector["file"].splitlines()
        try:
            documents = [json.loads(row) for row in rows]
        except ValueError:
            continue
        if (
            documents
            and "Pasted" not in vector["flags"]
            and not any(fault in vector.get("reason", "") for fault in hidden)
        ):
            fits = all(validators[i > 0].is_valid(each) for i, each in enumerate(documents))
            refused = (
                vector["result"] == "unreadable" or vector.get("condition") == "census-subject"
            )
            assert fits != refused, vector["id"]
            compared += 1
    assert compared > 150
