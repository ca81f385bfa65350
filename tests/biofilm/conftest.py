import pytest

from wwtp_dash.biofilm.method import solve_case
from wwtp_dash.catalog import example


@pytest.fixture(scope="session")
def study():
    return example("biofilm-a")


@pytest.fixture(scope="session")
def cases():
    return {"A": solve_case(example("biofilm-a")), "B": solve_case(example("biofilm-b"))}


@pytest.fixture(scope="session")
def short(study):
    """Case A at 100, 75, 50 and 25 % of its dose: nitrate rejects the first three, and bulking the last."""
    return study.with_changes({"search.step": 0.25, "works.mbbr_count": 1})
