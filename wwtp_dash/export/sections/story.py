"""The story of a meeting (the problem, the options, the recommendation) and the report's summary of it."""

from contextlib import suppress
from dataclasses import replace

from wwtp_dash import decide
from wwtp_dash.decide import steps
from wwtp_dash.decide.words import listed
from wwtp_dash.display import Display, number
from wwtp_dash.errors import InputError
from wwtp_dash.export.content import Block, Bullets, Cell, Column, Fact, Facts, Row, Section, Table, Text
from wwtp_dash.export.dossier import Dossier, Option
from wwtp_dash.export.drawings.flow import flow_diagram
from wwtp_dash.export.plots import shortened
from wwtp_dash.export.sections import comparison, existing, inputs, sheet, stress
from wwtp_dash.plant import inspect
from wwtp_dash.plant.costs import annuity
from wwtp_dash.plant.rules import BINDING
from wwtp_dash.stress.scenarios import SCENARIOS
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.cautions import estimate_note, not_covered, price_note
from wwtp_dash.study.quotes import beyond_quotes

OPTION_KEYS = ("TC", "investment", "QI", "N", "P", "Va", "As", "added_Va", "added_As", "h", "footprint", "compliance")
HEADLINE_KEYS = ("TC", "QI", "Va", "As", "h")
UPGRADE_KEYS = ("TC", "investment", "QI", "added_Va", "added_As")
COUNTS = ("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven")


def summary(dossier: Dossier) -> Section:
    """The report's first page."""
    pick = _leading(dossier)
    blocks: list[Block] = [Text(f"{_task(dossier)}."), *run_warnings(dossier)]
    if pick:
        blocks += [_facts(dossier, pick), *_reasons(dossier, pick, longest=10_000)]
        if isinstance(pick.study, DesignStudy):
            blocks.append(Text(estimate_note(pick.study, pick.design["TC"])))
    blocks.append(options_table(dossier))
    if over_time := existing.in_brief(dossier):
        blocks.append(Text(over_time))
    if tested := stress.comparison(dossier, dossier.featured):
        blocks += [replace(table, title=tested.title) for table in tested.blocks if isinstance(table, Table)]
    return Section("Summary", blocks, _verdict(dossier))


def problem(dossier: Dossier) -> Section:
    study, display = dossier.study, dossier.display
    feed, limits = study.feed(), study.effluent_limits(margin=False)
    fields = [study.field(f"influent.{key}") for key in ("flow", "peak_flow", "temperature")]
    facts = [Fact(field.name, display.text(field, study.get(field.key), chosen=True)) for field in fields]
    facts.insert(0, Fact("Population equivalent", number(float(f"{feed.population_equivalent:.3g}"))))
    rows: list[Row] = []
    for key in dict.fromkeys([*limits, "COD", "BOD", "TSS", "N"]):
        raw, limit = feed.raw.get(key), limits.get(key)
        removal = None if limit is None or not raw else Cell(100 * max(1 - limit / raw, 0), bold=True)
        shown = inputs.as_given(display.value(key, limit))
        analysis = {"N": "TKN", "P": "TP"}.get(key, key)
        measured = study.influent.components or study.get(f"influent.{analysis}") is not None
        rows.append(
            [
                Cell(study.field(f"limits.{key}").name, note="" if measured or raw is None else "estimated"),
                Cell(display.value(key, raw), decimals=0 if raw and raw >= 10 else None),
                shown,
                removal,
            ]
        )
    unit = display.unit("COD")
    columns = [Column("Pollutant"), Column("Raw wastewater", unit), Column("Limit", unit), Column("To remove", "%", 0)]
    margin = study.limits.margin
    notes = [f"Every design keeps a safety margin of {100 * margin:.3g} % below these limits."] if margin else []
    unpriced = ", and is not costed" * (study.basis != "design")
    notes += [f"Primary treatment does part of the removal{unpriced}."] if feed.raw != feed.settled else []
    note = " ".join(notes)
    return Section("The problem", [Facts(facts), Table("", columns, rows, note)], _task(dossier), "slides")


def options_table(dossier: Dossier) -> Table:
    """The shortlist in the few figures that a decision turns on."""
    display, picks = dossier.display, dossier.featured
    columns = [Column(""), *(Column(shortened(pick.label, 36), colour=pick.colour) for pick in picks)]
    rows, upgrades = comparison.process_rows(picks), all("added_Va" in pick.design for pick in picks)
    rows += [
        [display.name(key), *(Cell(_text(pick, key), bold=pick.recommended) for pick in picks)]
        for key in OPTION_KEYS
        if any(pick.design.get(key) is not None for pick in picks) and not (key in ("Va", "As", "h") and upgrades)
    ]
    rows.append(
        [
            "Meets every rule",
            *(Cell("yes", "good") if pick.design["feasible"] else Cell("no", "bad", bold=True) for pick in picks),
        ]
    )
    notes = [price_note(dossier.study), *comparison.hopeful(picks, display)]
    if other := [pick.letter for pick in picks if dossier.has_other_inputs(pick)]:
        notes.append(f"Solved for other inputs: {', '.join(other)}.")
    if len(dossier.picks) > len(picks):
        notes.append(f"These are {len(picks)} of the {len(dossier.picks)} picks.")
    return Table("The shortlist", columns, rows, " ".join(notes))


def options(dossier: Dossier) -> list[Section]:
    picks = dossier.featured
    if len(picks) < 2:
        return []
    low, high = (_text(end(picks, key=lambda pick: pick.design["TC"]), "TC") for end in (min, max))
    price = f"at {low}" if low == high else f"from {low} to {high}"
    headline = f"{COUNTS[len(picks)]} options, {price} over the plant's life"
    return [Section("The options", [options_table(dossier)], headline, "slides")]


def costs(dossier: Dossier) -> list[Section]:
    """What the options' money is spent on, and what they send to the river."""
    picks, display = dossier.featured, dossier.display
    if not picks:
        return []
    baseline = _leading(dossier) or picks[0]
    share = 100 * baseline.design["investment"] / baseline.design["TC"] if baseline.design["TC"] else 0
    spent = f"Investment is {share:.0f} % of the total cost of design {baseline.letter}; the rest is operation"
    cautions = comparison.cautions(picks, baseline, display)
    found = [Section("The costs", [comparison.cost_bars(picks, display), *cautions], spent, "slides")]
    found *= baseline.study.basis != "design"  # A whole plant's slide on its cost has these bars.
    if len(picks) > 1 and (effluent := comparison.effluent_bars(picks, baseline, display)):
        limits = baseline.study.effluent_limits(margin=False)
        fullest = [max(series.values[place] or 0 for series in effluent.series) for place in range(len(limits))]
        keys = [key for key, share in zip(limits, fullest, strict=True) if share >= (1 - BINDING) * max(fullest)]
        names = listed([display.name(key).removeprefix("Effluent ") for key in keys])
        tightest = f"The hardest {'limits to keep are' if keys[1:] else 'limit to keep is'} {names}"
        found.append(Section("The treated water", [effluent], tightest, "slides"))
    return found


def recommendation(dossier: Dossier) -> list[Section]:
    pick, display = _leading(dossier), dossier.display
    if pick is None:
        lines = [
            f"{shortened(one.label, 60)}. {shortened(one.note, 140) or _reason(dossier, one)}"
            for one in dossier.featured
        ]
        return [Section("The decision", [Bullets(lines)], _verdict(dossier), "slides")]
    topic = "The recommendation" if pick.recommended else "A suggestion"
    effluent = comparison.effluent_bars([pick], pick, display)
    blocks: list[Block] = [_facts(dossier, pick), *filter(None, [effluent]), *_reasons(dossier, pick, longest=240)]
    blocks.append(Text(price_note(pick.study, pick.design["TC"]), "muted"))
    return [Section(topic, blocks, _verdict(dossier), "slides"), *_layout(topic, pick, display)]


def _layout(topic: str, pick: Option, display: Display) -> list[Section]:
    """The pick's flow diagram, unless the inputs that it was solved for are lost."""
    with suppress(InputError):
        plant = inspect(pick.study, pick.design)
        if sheet.is_same(plant.design, pick.design):
            land = display.text("footprint", pick.design["footprint"])
            headline = f"The tanks of design {pick.letter} cover {land}"
            if process := comparison.process_name(pick.design):
                headline = f"Design {pick.letter} uses {process[0].lower()}{process[1:]}, on {land} of land"
            return [Section(topic, [flow_diagram(pick.study, plant, display)], headline, "slides")]
    return []


def caveats(dossier: Dossier) -> Section:
    study = dossier.study
    doubts = [text.text for text in run_warnings(dossier)] + inputs.doubts(study)
    lists = [
        *([Bullets(doubts, "To check")] if doubts else []),
        Bullets(inputs.assumed(study, dossier.display), "Assumed"),
        Bullets(not_covered(study), "Not covered"),
    ]
    headline = "These figures compare options; they do not replace detailed design"
    return Section("Before deciding", lists, headline, "slides")


def run_warnings(dossier: Dossier) -> list[Text]:
    """Reasons why the run may not be the last word."""
    said = {
        "The study has changed since this run. Everything here is for the inputs that the run used.": dossier.stale,
        "The search was stopped early, so better designs may exist.": not dossier.run.complete,
    }
    found = [text for text, applies in said.items() if applies]
    pick = _leading(dossier)
    priced = [pick] if pick else dossier.featured
    return [Text(text, "warning") for text in found + beyond_quotes(dossier.study, [one.design for one in priced])]


def _task(dossier: Dossier) -> str:
    study = dossier.study
    flow = dossier.display.text(study.field("influent.flow"), study.influent.flow, chosen=True)
    count = len(study.effluent_limits())
    within = f" within {COUNTS[count].lower()} effluent limit{'s' * (count > 1)}" if count else ""
    return f"The plant must treat {flow} of wastewater{within}"


def _leading(dossier: Dossier) -> Option | None:
    """The recommended pick, or the app's first suggestion when nobody has picked."""
    return dossier.recommended or (dossier.picks[0] if dossier.suggested and dossier.picks else None)


def _verdict(dossier: Dossier) -> str:
    pick = _leading(dossier)
    if pick is None:
        return "The choice is open: no design is marked as the recommendation"
    name = f" ({shortened(pick.name, 70)})" if pick.name else ""
    cost = _text(pick, "TC")
    return f"Design {pick.letter}{name} is {'recommended' if pick.recommended else 'suggested'}, at {cost}"


def _text(pick: Option, key: str) -> str:
    """One of the pick's figures, in the currency that it was priced in."""
    return Display.of(pick.study).text(key, pick.design.get(key))


def _facts(dossier: Dossier, pick: Option) -> Facts:
    keys = UPGRADE_KEYS if "added_Va" in pick.design else HEADLINE_KEYS
    return Facts([Fact(dossier.display.name(key), _text(pick, key)) for key in keys])


def _reason(dossier: Dossier, pick: Option) -> str:
    if not pick.design["feasible"]:
        return "It does not meet every limit and rule."
    if dossier.has_other_inputs(pick):
        return "It was solved for other inputs than the fronts shown here."
    if "added_Va" in pick.design and not pick.design["investment"]:
        return "Run differently, the existing plant meets every rule with nothing built."
    return decide.describe(pick.design, dossier.designs, dossier.display)


def _prices(dossier: Dossier, pick: Option) -> list[Text]:
    """What a tonne less pollution costs up to the pick and beyond it, if the run's designs can say."""
    if not pick.design["feasible"] or dossier.has_other_inputs(pick) or not dossier.designs:
        return []
    years = annuity(dossier.study.costs.discount_rate, dossier.study.costs.life)
    said = steps.prices(pick.design, decide.DesignTable.of(dossier.designs), years, dossier.display)
    return [Text(said)] if said else []


def _reasons(dossier: Dossier, pick: Option, longest: int) -> list[Text]:
    reason = Text(_reason(dossier, pick), "plain" if pick.design["feasible"] else "bad")
    note = [Text(shortened(pick.note, longest))] if pick.note else []
    failed = [
        test.description
        for scenario in SCENARIOS
        if (test := stress.event(dossier, scenario))
        and any(tested.slot == pick.slot and not outcome["passes"] for tested, outcome in test.findings.judged)
    ]
    fails = [Text(f"It fails in {', and in '.join(failed)}.", "warning")] if failed else []
    return [reason, *_prices(dossier, pick), *note, *fails]
