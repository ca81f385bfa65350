"""Paper E's four steps: list the doses, simulate the MBBRs, optimise the flows, and apply the refinement bounds."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wwtp_dash.biofilm import biology as bio
from wwtp_dash.biofilm import bounds, settler
from wwtp_dash.biofilm.case import Case, Profile, Verdict
from wwtp_dash.biofilm.film import LAYERS, FilmState
from wwtp_dash.biofilm.flows import best_flows
from wwtp_dash.biofilm.performance import perform, removal_in
from wwtp_dash.biofilm.quantities import QUANTITIES
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.biofilm.works import MICROMETRE, Pretreated, Reactors, Tanks
from wwtp_dash.errors import UserError
from wwtp_dash.quantities import Design

BALANCE_TOLERANCE = 1e-6


def solve_case(study: BiofilmStudy, watch: Callable[[Case], None] | None = None, layers: int = LAYERS) -> Case:
    """Run the four steps. `watch` is given the case after each alternative; `layers` is the biofilm's grid."""
    reactors = Reactors(study, layers)
    near = reactors.pretreat(1.0)
    today = study.regular
    case = Case(study, operate(reactors, near, today.R, today.Qw, today.settlers))
    if not case.regular["converged"] or case.regular["removal"] < 0.01:
        fault = "the model removes no COD" if case.regular["converged"] else "the model reaches no steady state"
        raise UserError(
            f"At regular operation {fault}, so there is nothing to compare with. Check the flow, the volumes, "
            "the doses, the waste sludge flow and any constants that you changed."
        )
    for dose in study.search.doses():
        water = reactors.pretreat(dose, near)
        near = water if water.converged else near
        alternative = _optimised(reactors, water, case.least_removal)
        alternative["verdict"] = _verdict(case, alternative)
        alternative["feasible"] = alternative["verdict"] == "accepted"
        case.alternatives.append(alternative)
        case.profiles.append([_profile(mbbr) for mbbr in water.mbbrs] if alternative["converged"] else [])
        if watch:
            watch(case)
        if alternative["verdict"] == "removal lost":
            break
    return case


def operate(reactors: Reactors, water: Pretreated, ratio: float, waste: float, settlers: int) -> Design:
    """The works at a given return ratio and waste flow (m³/d)."""
    study = reactors.study
    if not water.converged:
        return _unsolved(study, water.dose)
    outflow = settler.solids_outflow(study.influent.flow, ratio, waste, study.works.escape)
    return _described(study, water, reactors.tanks(water.outlet, np.array([outflow])), ratio, settlers)


def _optimised(reactors: Reactors, water: Pretreated, least_removal: float) -> Design:
    study = reactors.study
    settlers = study.search.settlers or study.regular.settlers
    found = best_flows(reactors, water, settlers, least_removal) if water.converged else None
    return _described(study, water, *found, settlers) if found else _unsolved(study, water.dose)


def _verdict(case: Case, alternative: Design) -> Verdict:
    if not alternative["converged"]:
        return "not converged"
    if alternative["removal"] < case.least_removal:
        return "removal lost"
    if bounds.broken(bounds.essential(case.study, alternative)):
        return "infeasible"
    return "rejected" if alternative["risks"] else "accepted"


def _described(study: BiofilmStudy, water: Pretreated, tank: Tanks, ratio: float, settlers: int) -> Design:
    if not tank.converged[0]:
        return _unsolved(study, water.dose)
    result = perform(study, water, tank, np.array([[ratio]]), settlers)
    values, balances = _numbers(result.values), _numbers(result.balances)
    if not all(error <= BALANCE_TOLERANCE for error in balances.values()):
        return _unsolved(study, water.dose)
    essential, refinement = bounds.essential(study, values), bounds.refinement(study, values)
    return {
        **{key: values[key] for key in QUANTITIES},
        "converged": True,
        "feasible": not bounds.broken(essential | refinement),
        "risks": list(dict.fromkeys(bounds.RISKS[key] for key in bounds.broken(refinement))),
        "margins": {key: float(bound.margin) for key, bound in (essential | refinement).items()},
        "balances": balances,
        "pollution": _numbers(result.pollution),
        "costs": _numbers(result.costs),
        "mbbrs": [_mbbr(study, mbbr) for mbbr in water.mbbrs],
    }


def _unsolved(study: BiofilmStudy, dose: float) -> Design:
    """An alternative with its dose and no other number, so that none can be taken for a result."""
    return {
        **dict.fromkeys(QUANTITIES),
        "dose": dose,
        "dose_N": dose * study.regular.dose_N,
        "dose_P": dose * study.regular.dose_P,
        "converged": False,
        "feasible": False,
        "risks": [],
        **{key: {} for key in ("margins", "balances", "pollution", "costs")},
        "mbbrs": [],
    }


def _numbers(columns: dict[str, Any]) -> dict[str, float]:
    return {key: np.asarray(column).item() for key, column in columns.items()}


def _mbbr(study: BiofilmStudy, state: FilmState) -> dict[str, float]:
    return {
        "thickness": state.thickness / MICROMETRE,
        "removal": float(removal_in(study, state.liquid)),
        "COD": float(state.liquid @ bio.FILTERED_COD),
        "NH4": float(state.liquid[bio.S_NH]),
        "PO4": float(state.liquid[bio.S_P]),
    }


def _profile(state: FilmState) -> Profile:
    columns = {"height": state.heights / MICROMETRE} | dict(zip(bio.COMPONENTS, state.layers.T, strict=True))
    profile = {key: [float(f"{value:.5g}") for value in column] for key, column in columns.items()}
    return profile | {"liquid": state.liquid.tolist()}
