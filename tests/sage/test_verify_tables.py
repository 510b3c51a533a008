"""audit.py on proofs/tables.json: it accepts the file, and no forgery of it or of its meta."""

import json

import pytest

from forged_tables import (
    FALSE_META,
    FORGERIES,
    OTHER_TWISTS,
    ROOT,
    TABLES,
    changed,
    suited,
    with_twists,
)

pytestmark = pytest.mark.sage


@pytest.fixture
def audit(sage, tmp_path):
    def run(document):
        (tmp_path / "tables.json").write_text(json.dumps(document))
        return sage.run("audit.py", tmp_path / "tables.json")

    return run


def test_the_true_tables_pass_with_or_without_their_meta(audit):
    sample = json.loads((ROOT / "tests" / "samples" / "tables-v1.json").read_text())
    bare = {key: part for key, part in TABLES.items() if key != "meta"}
    for document in (sample, bare, {**bare, "comment": "mine", "meta": {"written_by": "me"}}):
        assert audit(document).returncode == 0


@pytest.mark.parametrize(("key", "wrong"), FALSE_META)
def test_a_false_claim_under_meta_is_named(audit, key, wrong):
    done = audit(changed((("meta", "rests_on_sage", 1, key), wrong)))
    assert done.returncode == 1
    assert f"tables.meta.rests_on_sage[1].{key} is not" in done.stdout


@pytest.mark.parametrize("meta", [{"rank": 7}, {"rests_on_sage": []}, "rank 7", [7]])
def test_meta_holds_nothing_that_sage_does_not_derive(audit, meta):
    done = audit(changed((("meta",), meta)))
    assert (done.returncode, "tables.meta" in done.stdout) == (1, True)


def test_forgeries_that_are_consistent_throughout(audit):
    forged = [suited(changed(*changes)) for changes, _ in FORGERIES.values()]
    for document in [*forged, *map(with_twists, OTHER_TWISTS)]:
        done = audit(document)
        assert (done.returncode, "not the tables that Sage derives" in done.stdout) == (1, True)
