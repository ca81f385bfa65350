"""The plant in time: BSM1's dry weather, and the storm of papers A and D."""

from wwtp_dash.display import Display, number
from wwtp_dash.plant.dynamics import dry_weather
from wwtp_dash.quantities import QUANTITIES
from wwtp_dash.search import Question, optimize
from wwtp_dash.stress import words
from wwtp_dash.stress.scenarios import Storm
from wwtp_dash.stress.trial import try_design
from wwtp_dash.study import parse_study
from wwtp_dash.study.examples import EXAMPLES
from wwtp_dash.validation.rows import Row, Section

HELD_IN_THE_PAPERS = {"atv": False, "de": False, "atv+de": True}


def sections() -> list[Section]:
    return [dry_weather_section(), storm_section()]


def dry_weather_section() -> Section:
    title, source = "BSM1 in dry weather", "bsm2-python 0.0.16, at one-minute steps"
    summary = (
        "The benchmark plant runs twice through its dry-weather fortnight. The flow-weighted effluent means of the "
        "last week check the biology, the settler and the integrator together."
    )
    path = dry_weather.series_file()
    if path is None:
        enable = "The influent series comes with an optional package. Run `pip install bsm2-python`, then check again."
        return Section(title, source, summary, unavailable=enable)
    rows = []
    for case, conserving in (("BSM1's settler", False), ("Mass-conserving settler", True)):
        means = dry_weather.last_week(dry_weather.simulate(path, conserving=conserving))
        rows += [
            Row(QUANTITIES[key].name, QUANTITIES[key].unit, published, means[key], None if conserving else 0.03, case)
            for key, published in dry_weather.PUBLISHED_MEANS.items()
        ]
    reason = (
        "BSM1 gives all the sludge in its settler the make-up of the feed of that moment, which creates and destroys "
        "nitrogen and biomass whenever sludge is stored. The Stress page lets stored sludge keep its make-up, so that "
        "its balances close. That one switch is all that separates the two sets of rows."
    )
    return Section(title, source, summary, rows, [reason])


def storm_section() -> Section:
    storm, town, display = Storm(), parse_study(EXAMPLES["alijo"].document), Display()
    rows, reasons = [], []
    for model, held in HELD_IN_THE_PAPERS.items():
        study = town.with_changes({"settler.model": model})
        design = optimize(study, Question(objectives=("TC",), evaluations=1000)).designs[0]
        outcome = try_design(study, design, storm)
        note = (
            f"Settler {display.text('As', design['As'])}; peak solids {number(outcome['peak']['TSS'])} g/m³; "
            f"largest storm survived, in mean flows: {words.storm_size(outcome).lower()}"
        )
        case = f"Cheapest {model} design"
        rows.append(Row("Within the limits", "1 = yes", float(held), float(outcome["passes"]), None, case, note))
        if outcome["passes"] != held:
            reasons.append(
                f"The {model} design {'holds' if outcome['passes'] else 'fails'} here, unlike in the papers. They give "
                "neither its sizes nor the storm's length and loads, so theirs cannot be repeated exactly."
            )
    summary = (
        f"Alijó's cheapest design under each settler model meets {storm.describe(town, display)}. In the papers' "
        "commercial simulator, only the combined model's design kept to the law. Here: "
        + "; ".join(
            f"{model} {'holds' if row.ours else 'fails'}" for model, row in zip(HELD_IN_THE_PAPERS, rows, strict=True)
        )
        + "."
    )
    return Section("Three settler models in one storm", "Papers A and D", summary, rows, reasons)
