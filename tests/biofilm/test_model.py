import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

from wwtp_dash.biofilm import biology as bio
from wwtp_dash.biofilm import settler
from wwtp_dash.biofilm.constants import Kinetics
from wwtp_dash.biofilm.method import operate
from wwtp_dash.biofilm.works import Reactors
from wwtp_dash.validation.biofilm import solver


def test_conservation_gives_the_textbook_coefficients():
    growth, nitrification, hydrolysis, decay = bio.biology(Kinetics()).stoichiometry[:4]
    closing = [bio.S_O, bio.S_NH, bio.S_P]
    assert growth[closing] == pytest.approx([-(1 - 0.625) / 0.625, -0.07, -0.01])
    assert nitrification[closing] == pytest.approx([-(64 / 14 - 0.24) / 0.24, -0.07 - 1 / 0.24, -0.01])
    assert hydrolysis[closing] == pytest.approx([0, 0, 0])
    assert decay[closing] == pytest.approx([0, 0.07 - 0.1 * 0.01, 0.01 - 0.1 * 0.002])


def test_the_film_solver_matches_the_analytic_flux_and_benchmark_bm3():
    rows = solver().rows
    assert [row.tolerance for row in rows] == [0.005] * 3 + [0.05] * 6
    assert [row for row in rows if row.verdict != "agrees"] == []


def test_a_film_is_full_detaches_what_it_grows_and_runs_out_of_oxygen_inside(study):
    reactors = Reactors(study)
    film = reactors.pretreat(1.0).mbbrs[0]
    assert film.layers[:, bio.SOLIDS].sum(axis=1) == pytest.approx(25_000)
    faces = [0.0]
    for middle in film.heights:
        faces.append(2 * middle - faces[-1])
    grown = reactors.biology.production(film.layers)[:, bio.SOLIDS].sum(axis=1) @ np.diff(faces)
    assert grown == pytest.approx(25_000 * 2000 * film.thickness * (film.thickness - 20e-6))
    oxygen = film.layers[:, bio.S_O]
    assert (np.diff(oxygen) > 0).all()
    assert oxygen[0] < 0.3 < 1 < oxygen[-1] < 3


def test_the_sludge_tank_settles_in_time_where_the_solver_puts_it(study):
    reactors, flow, ratio, waste = Reactors(study), 30_350, 1.1, 1082
    feed = reactors.pretreat(1.0).outlet
    solid = np.arange(len(feed)) >= bio.X_S
    returned = np.where(solid, (flow * (1 + ratio) - (flow - waste) * 0.012) / (ratio * flow + waste), 1.0)

    def change(_, tank):
        rate = flow * (feed + ratio * returned * tank - (1 + ratio) * tank) / 47_000 + reactors.biology.production(tank)
        return np.where(np.arange(len(tank)) == bio.S_O, 0.0, rate)

    start = np.where(solid, 100.0, feed)
    start[bio.S_O] = 2.0
    marched = solve_ivp(change, (0, 1000), start, method="LSODA", rtol=1e-8, atol=1e-10).y[:, -1]
    solved = reactors.tanks(feed, np.array([settler.solids_outflow(flow, ratio, waste, 0.012)]))
    assert solved.contents[0] == pytest.approx(marched, rel=1e-4)


def test_grazing_lessens_the_sludge_and_frees_its_nutrients(study):
    def regular(study):
        reactors = Reactors(study, layers=12)
        return operate(reactors, reactors.pretreat(1.0), 1.1, 1082, 2)

    grazed, spared = regular(study), regular(study.with_changes({"kinetics.mu_Z": 0.01}))
    assert grazed["sludge"] < spared["sludge"]
    assert grazed["PO4"] > spared["PO4"]


@pytest.mark.parametrize("seed", range(6))
def test_random_works_reach_a_steady_state_that_conserves_cod_nitrogen_and_phosphorus(study, seed):
    rng = np.random.default_rng(seed)
    ranges = {
        "influent.flow": (9000, 50_000),
        "influent.COD": (400, 5000),
        "influent.N": (0.1, 15),
        "regular.dose_N": (0.5, 5),
        "regular.dose_P": (0.1, 1),
        "works.carrier_fill": (0.1, 0.6),
        "film.detachment": (500, 10_000),
        "kinetics.mu_Z": (0.3, 0.9),
    }
    drawn = {key: float(np.exp(rng.uniform(*np.log(ends)))) for key, ends in ranges.items()}
    reactors = Reactors(study.with_changes(drawn), layers=16)
    works = operate(reactors, reactors.pretreat(1.0), 1.0, 600, 2)
    assert works["converged"]
    assert max(works["balances"][element] for element in ("COD", "N", "P")) < 1e-9


@pytest.mark.parametrize("underflow", [0.3, 0.5, 0.7])
def test_the_fair_limiting_flux_follows_exact_flux_theory(underflow):
    fair = settler.CLASSES["fair"]
    exact = minimize_scalar(lambda x: x * (8.6 * np.exp(-0.5 * x) + underflow), bounds=(4, 20), method="bounded").fun
    assert fair.limiting_flux(24 * underflow, 1.0) == pytest.approx(exact, rel=0.04)


def test_the_waste_flow_is_recovered_from_the_sludge_age():
    outflow = settler.solids_outflow(1000, 0.8, 35, 0.012)
    assert settler.waste_flow(1000, 0.8, outflow, 0.012) == pytest.approx(35)
