"""What each of the four steps found."""

from collections.abc import Mapping, Sequence

import numpy as np

from wwtp_dash.biofilm import bounds, words
from wwtp_dash.biofilm.biology import COMPONENTS
from wwtp_dash.biofilm.case import Case, Profile
from wwtp_dash.biofilm.quantities import COST_ITEMS, MBBR_QUANTITIES, POLLUTANTS
from wwtp_dash.decide.words import listed
from wwtp_dash.display import Display
from wwtp_dash.export.content import Bars, Block, Bullets, Cell, Chart, Column, Limit, Section, Series, Table, Text
from wwtp_dash.export.dossier import Option
from wwtp_dash.export.sections.biofilm.common import REGULAR, InThousands, alternatives_table, shares
from wwtp_dash.palette import ACCENT, GOOD, INK, MUTED
from wwtp_dash.quantities import Design

SOLUTES = {"S_S": "Substrate", "S_O": "Oxygen", "S_NH": "Ammonium", "S_P": "Phosphate"}
SOLIDS = {"X_H": "Heterotrophs", "X_A": "Nitrifiers", "X_Z": "Predators", "X_S": "Slow substrate", "X_I": "Inert"}
HEIGHT = "Height above the carrier (µm)"
ALIVE = 0.05  # A film with a smaller share of heterotrophs in every layer is called starved.


def doses(case: Case) -> Section:
    """Step 1."""
    display, solved = Display.of(case.study), [each for each in case.alternatives if each["converged"]]
    limits = [Limit(display.value("removal", case.least_removal), "Least allowed")]
    charts = [_by_dose("COD removal as the dose falls", case, solved, "removal", limits)] if solved else []
    table = alternatives_table("The doses", display, case.alternatives, ("dose_N", "dose_P", "removal", "removed"))
    return Section("Step 1: doses", [*charts, table], words.ending(case))


def usual_profile(case: Case) -> int | None:
    """The alternative whose biofilms are shown unless another is asked for: the chosen one, or the first solved."""
    if case.chosen is not None:
        return case.alternatives.index(case.chosen)
    return next((index for index, each in enumerate(case.alternatives) if each["converged"]), None)


def biofilms(case: Case, index: int) -> Section:
    """Step 2, for one solved alternative."""
    display, alternative = Display.of(case.study), case.alternatives[index]
    columns = [Column("Reactor"), *(Column(each.name, display.unit(each)) for each in MBBR_QUANTITIES)]
    rows = [
        [f"MBBR {number}", *(display.value(each, mbbr[each.key]) for each in MBBR_QUANTITIES)]
        for number, mbbr in enumerate(alternative["mbbrs"], 1)
    ]
    blocks: list[Block] = []
    for number, profile in enumerate(case.profiles[index], 1):
        blocks += _profile_charts(f"MBBR {number}", profile, case.study.film.density)
    removed = display.text("removal", alternative["mbbrs"][-1]["removal"], 2)
    headline = f"At the {words.name(alternative)} the MBBRs remove {removed} of the COD before the sludge tank."
    return Section("Step 2: biofilms", [*blocks, Table("The reactors", columns, rows)], headline)


def _profile_charts(reactor: str, profile: Profile, density: float) -> list[Block]:
    liquid, height = dict(zip(COMPONENTS, profile["liquid"], strict=True)), profile["height"]
    solutes = [Series(name, height, 100 * np.array(profile[key]) / liquid[key]) for key, name in SOLUTES.items()]
    solids = [Series(name, height, 100 * np.array(profile[key]) / density) for key, name in SOLIDS.items()]
    starved = "This film is starved: little lives in it." if max(profile["X_H"]) < ALIVE * density else ""
    return [
        Chart(f"{reactor}: solutes in the film", HEIGHT, "Share of the liquid's level (%)", solutes, from_zero=True),
        Chart(f"{reactor}: solids in the film", HEIGHT, "Share of the film (%)", solids, from_zero=True, note=starved),
    ]


def flows(case: Case) -> list[Section]:
    """Step 3, with paper E's figures 4 and 5."""
    display, optimal, objective = InThousands.of(case.study), case.optimal, case.study.search.objective
    keys = ("R", "Qw", "SRT", "MLSS", "TCI_per_m3", "EQI_per_m3", "OCI_per_m3")
    note = (
        "Out of bounds: no flows meet the essential bounds, and the row shows the nearest."
        if case.having("infeasible")
        else ""
    )
    table = alternatives_table("The best flows", display, case.alternatives, keys, note=note)
    if not optimal:
        return [
            Section("Step 3: flows", [table], "No dose has flows that meet the essential bounds and remove the COD.")
        ]
    charts = [_by_dose(display.name(key), case, optimal, key) for key in ("EQI", "OCI")]
    better = sum(each[objective] < case.regular[objective] for each in optimal)
    headline = f"{better} of {len(optimal)} doses beat regular operation on the {display.name(objective).lower()}."
    ways = {REGULAR: case.regular} | {words.name(way): way for way in (optimal[0], case.chosen, optimal[-1]) if way}
    parts = [
        _contributions(display, ways, "EQI", "pollution", POLLUTANTS),
        _contributions(display, ways, "OCI", "costs", COST_ITEMS),
    ]
    return [
        Section("Step 3: flows", charts, headline, "both"),
        Section("Spread and contributions", [*parts, _spread(case, display), table], level=2),
    ]


def _by_dose(title: str, case: Case, alternatives: Sequence[Design], key: str, limits: Sequence[Limit] = ()) -> Chart:
    display = InThousands.of(case.study)
    x, y = ([display.value(axis, each[axis]) for each in alternatives] for axis in ("dose", key))
    regular = [display.value(key, case.regular[key])] * 2
    series = [
        Series("Best flows at each dose", x, y, "line+points", ACCENT),
        Series(REGULAR, [x[-1], 100], regular, "dashed", MUTED),
    ]
    return Chart(title, "Share of the regular dose (%)", display.label(key), series, limits)


def _spread(case: Case, display: Display) -> Table:
    names = {"Lowest": 0, "Lower quartile": 25, "Median": 50, "Upper quartile": 75, "Highest": 100}
    rows = [
        [
            display.label(key),
            *display.value(key, np.percentile([each[key] for each in case.optimal], list(names.values()))).tolist(),
            display.value(key, case.regular[key]),
        ]
        for key in ("EQI_per_m3", "OCI_per_m3", "TCI_per_m3")
    ]
    return Table("Spread over the doses", [Column(name) for name in ("Index", *names, REGULAR)], rows)


def _contributions(display: Display, ways: Mapping[str, Design], key: str, part: str, names: Mapping[str, str]) -> Bars:
    parts = {
        label: {name: display.value(key, way[part][item]) for item, name in names.items()}
        for label, way in ways.items()
    }
    return shares(f"What makes up the {display.name(key).lower()}", display.label(key), parts)


def refinement(case: Case, picks: Sequence[Option] = ()) -> list[Section]:
    """Step 4, with paper E's figure 6."""
    study, display, left = case.study, Display.of(case.study), case.having("accepted")

    def marked(alternative: Design, key: str) -> Cell:
        judged = bounds.broken(bounds.refinement(study, alternative)) if alternative["converged"] else {}
        broken = any(bound.quantity == key for bound in judged.values())
        return Cell(display.value(key, alternative[key]), "bad" if broken else "plain", bold=broken, decimals=2)

    applied = [
        f"{bound.name.lower()} {display.text(bound.quantity, bound.limit, chosen=True)}"
        for bound in bounds.refinement(study, case.regular).values()
    ]
    note = f"Bounds applied: {listed(applied)}. Values in bold break one." if applied else "Every bound is off."
    keys = ("TN", "P", "NO3", "SRT")
    table = alternatives_table(
        "Each alternative against the refinement bounds", display, case.alternatives, keys, cell=marked, note=note
    )
    blocks: list[Block] = [Bullets(advice, "What to relax")] if (advice := words.advice(case)) else []
    blocks.append(_yield_chart(case, display, picks) if case.optimal else Text("No alternative reaches this step."))
    headline = f"{len(left)} of {len(case.alternatives)} alternatives {'is' if len(left) == 1 else 'are'} left."
    return [Section("Step 4: refinement", blocks, headline, "both"), Section("Verdicts", [table], level=2)]


def _yield_chart(case: Case, display: Display, picks: Sequence[Option]) -> Chart:
    def series(name: str, ways: Sequence[Design], colour: str, label: str = "", *, large: bool = False) -> Series:
        x, y = ([display.value(key, way[key]) for way in ways] for key in ("TCI_per_m3", "sludge_yield"))
        hover = [f"{words.name(way)}\n{words.outcome(way)}" if "verdict" in way else REGULAR for way in ways]
        return Series(name, x, y, "marked" if large else "points", colour, [label] if label else (), hover)

    drawn = [
        series("Rejected", case.having("rejected"), MUTED),
        series("Left after step 4", case.having("accepted"), ACCENT),
        series(REGULAR, [case.regular], INK, large=True),
        series("Chosen", [case.chosen] if case.chosen else [], GOOD, large=True),
        *(series("", [pick.design], pick.colour, pick.letter) for pick in picks if pick.index is not None),
    ]
    title = "Sludge yield against total cost, before and after step 4"
    return Chart(title, display.label("TCI_per_m3"), display.label("sludge_yield"), [each for each in drawn if each.x])
