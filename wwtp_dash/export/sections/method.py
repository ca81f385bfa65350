"""How the designs were found, what the model leaves out, and how to get the same result again."""

from wwtp_dash import __version__
from wwtp_dash.export.content import Bullets, Column, Row, Section, Table, Text
from wwtp_dash.export.dossier import Dossier
from wwtp_dash.search.algorithms import ALGORITHMS
from wwtp_dash.study.cautions import NOT_COVERED

LAYOUTS = {
    "single": "one aerated tank",
    "pre-anoxic": "an unaerated zone and an aerated zone, with nitrate returned from the second to the first",
}
SETTLERS = {
    "atv+de": "is sized by the German ATV rules, and its effluent comes from Takács's model of ten layers",
    "atv": "is sized by the German ATV rules, which cannot predict its effluent: the solids in it are assumed",
    "de": "follows Takács's model of ten layers alone, with no allowance for peak flow and an assumed depth",
}


def seed(dossier: Dossier) -> int:
    return dossier.run.request.get("seed", 1)


def sections(dossier: Dossier) -> list[Section]:
    study, display = dossier.study, dossier.display
    chosen = ", ".join(display.name(key).lower() for key in study.variables)
    weights = " + ".join(f"{weight:g} × {key}" for key, weight in study.quality.model_dump().items())
    errors = [abs(error or 0) for pick in dossier.picks for error in pick.design.get("balances", {}).values()]
    closure = (
        f" The shortlist's mass balances close to a relative error of {max(errors):.0e} or less." if any(errors) else ""
    )
    method = [
        f"The reactor is {LAYOUTS[study.layout]}. Its biology is the IWA's Activated Sludge Model No. 1, corrected to "
        f"{display.text(study.field('influent.temperature'), study.influent.temperature, chosen=True)}. "
        f"The settler {SETTLERS[study.settler.model]}.",
        f"The search varies what an engineer chooses: {chosen}. For each candidate the steady state of the whole "
        f"plant is solved, and it is kept only if it meets every effluent limit and rule of practice.{closure}",
        f"The pollution load is the effluent flow times {weights}.",
    ]
    return [
        Section(
            "Method and limits",
            [*map(Text, method), Bullets(NOT_COVERED, "What this study does not cover"), record(dossier)],
        )
    ]


def record(dossier: Dossier) -> Table:
    """What it takes to repeat the run."""
    run, display = dossier.run, dossier.display
    algorithm = ALGORITHMS[run.request.get("algorithm", "nsga2")]
    rows: list[Row] = [
        ["Study", dossier.study.name],
        ["Question", ", ".join(map(display.name, dossier.objectives)) or "Overview of cost, pollution load and sizes"],
        ["Algorithm", algorithm.title],
        ["Seed", str(seed(dossier))],
        ["Designs found", f"{len(run.designs):,}" + ("" if run.complete else ", before the search was stopped")],
        ["Computed with", f"wwtp-dash {run.version}"],
        ["Written with", f"wwtp-dash {__version__}"],
    ]
    note = "The same study, question, version and seed give the same designs." if run.complete else ""
    return Table("Record of the run", [Column("Item"), Column("Value")], rows, note)
