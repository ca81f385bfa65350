import json

import pytest

from wwtp_dash.catalog import example
from wwtp_dash.cli import main


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as ended:
        main(["biofilm", *map(str, arguments)])
    return ended.value.code, *capsys.readouterr()


@pytest.fixture
def mill(tmp_path):
    """Case B at 100 and 60 % of its dose."""
    path = tmp_path / "mill.json"
    study = example("biofilm-b").with_changes({"search.step": 0.4, "works.mbbr_count": 1, "name": "=Murça 污水"})
    path.write_text(json.dumps(study.document()))
    return path


def test_it_prints_the_alternatives_and_writes_a_report(capsys, mill, tmp_path):
    code, out, err = run(capsys, mill, "--out", tmp_path / "mill.html")
    result = json.loads(out)
    assert code == 0
    assert result["chosen"] == result["alternatives"][1]
    assert result["chosen"]["TCI"] < result["regular"]["TCI"]
    assert "not independently validated" in err
    report = (tmp_path / "mill.html").read_text(encoding="utf-8")
    assert "=Murça 污水" in report
    assert "not independently validated" in report


def test_it_exits_with_3_and_advice_when_nothing_is_left(capsys, mill):
    code, out, _ = run(capsys, mill, "--objective", "OCI")
    result = json.loads(out)
    assert (code, result["chosen"]) == (3, None)
    assert "raise the maximum sludge age" in result["advice"][0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["municipal"], "biofilm-a"),
        (["biofilm-a", "--objective", "TC"], "TCI"),
        (["biofilm-a", "--out", "report.doc"], "extension"),
        (["biofilm-a", "--out", "no/such/folder/report.pdf"], "folder"),
    ],
)
def test_bad_input_exits_with_2_before_any_work(capsys, arguments, message):
    code, out, err = run(capsys, *arguments)
    assert (code, out) == (2, "")
    assert message in err
    assert "dose" not in err
