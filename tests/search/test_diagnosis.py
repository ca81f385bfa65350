import pytest

from wwtp_dash.catalog import example
from wwtp_dash.search import Question, optimize

CHEAPEST = Question(objectives=("TC",), evaluations=300, polish=False)


@pytest.mark.parametrize(
    ("changes", "words", "cured"),
    [
        (
            {"layout": "single"},
            "One aerated tank cannot get total nitrogen below 23.6 g/m³ (limit 15). A pre-anoxic zone can.",
            {"layout"},
        ),
        ({"limits.TSS": 3, "limits.margin": 0.1}, "cannot get effluent solids below 5.46 g/m³", {"limits.TSS"}),
        ({"limits.TSS": 3, "limits.COD": 10}, "at once", {"limits.TSS", "limits.COD"}),
        # The best-known Va–As front begins at 5,224 m³.
        ({"bounds.Va": [500, 3000]}, "(3,000 m³) is in the way: it has to reach 5,230 m³", {"bounds.Va"}),
        ({"bounds.Va": [500, 3000], "bounds.As": [100, 200]}, "Several bounds", {"bounds.Va", "bounds.As"}),
        ({"influent.alkalinity": 2}, "too little alkalinity", {"influent.alkalinity"}),
        ({"influent.TKN": 9, "influent.NH4": 1}, "too little nitrogen", {"influent.TKN", "influent.NH4"}),
    ],
)
def test_an_infeasible_study_gets_its_cause_and_cures_that_work(changes, words, cured):
    study = example("municipal").with_changes(changes)
    outcome = optimize(study, CHEAPEST)
    diagnosis = outcome.diagnosis
    assert outcome.designs == []
    assert words in diagnosis.text
    assert not diagnosis.nearest["feasible"]
    assert "the limit of" in diagnosis.broken[0]
    assert set(diagnosis.cures[0].changes) == cured
    for cure in diagnosis.cures:
        assert optimize(study.with_changes(cure.changes), CHEAPEST).designs, cure.label
