"""The filter bar with its chips, and the plain limits. Gestures on the plots are read by assets/tradeoffs.js."""

from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, html, no_update
from dash.development.base_component import Component

from wwtp_dash.decide.filters import Range
from wwtp_dash.study import Study
from wwtp_dash.ui import jobs
from wwtp_dash.ui.components import icon, pressed
from wwtp_dash.ui.context import store
from wwtp_dash.ui.fields import number_text
from wwtp_dash.ui.links import go
from wwtp_dash.ui.tradeoffs import ids
from wwtp_dash.ui.tradeoffs.axes import Axis, error_at
from wwtp_dash.ui.tradeoffs.scene import Scene, Source

PLANT_LIMITS = ("TC", "investment", "footprint", "h", "compliance")
EFFLUENT_LIMITS = ("QI", "N", "NH4", "COD", "BOD", "TSS")
FIELD_DIGITS = 5
HOW = "Drag a box on a chart to narrow them down."


def bar() -> Component:
    """How many designs are in view, and the filters that make it so."""
    return html.Div([html.Strong(id=ids.COUNT, role="status"), html.Span(id=ids.CHIPS)], className="tradeoffs-bar")


def count(scene: Scene) -> str:
    """How many designs pass: 42 of 310 designs."""
    total = f"{len(scene.table):,} design{'' if len(scene.table) == 1 else 's'}"
    return f"{len(scene.passing):,} of {total}" if scene.filters else total


def chips(scene: Scene, writable: bool) -> list[Component]:
    """One button for each filter, which removes it; one that removes them all; and paper A's second stage."""
    if not scene.filters:
        return (
            [html.Span(HOW + " Click a dot to shortlist it." * writable, className="dimmed")]
            if len(scene.table) > 1
            else []
        )
    texts = {f"range {key}": limits.describe(key, scene.display) for key, limits in scene.filters.ranges.items()}
    texts |= {f"outline {outline.x} {outline.y}": outline.describe() for outline in scene.filters.outlines}

    def chip(name: str, *content: Any, **props: Any) -> Component:
        return html.Button(list(content), **{"data-unfilter": name, **props})

    shown = [
        chip(name, text, icon("x", 12), className="chip", title="Remove this filter") for name, text in texts.items()
    ]
    if len(shown) > 1:
        shown.append(chip("all", "Clear all", className="chip quiet"))
    if writable and len(scene.passing):
        reason = "Search again for cost and pollution load, only around the designs that pass the filters"
        marks: dict[str, Any] = {"data-refine": True}
        label: list[Any] = [icon("search", 12), "Refine this region"]
        shown.append(html.Button(label, title=reason, className="chip quiet", **marks))
    return shown


def _side(axis: Axis) -> str:
    """The side of a range that a plain limit sets: the worse one."""
    return "low" if axis.quantity.better == "high" else "high"


def limits_panel(scene: Scene) -> Component:
    """A field for each limit that a meeting usually has."""

    def field(key: str, name: str) -> Component:
        axis = scene.axes[key]
        return axis.field(ids.part("limit", key), name + axis.better("", ", at least"))

    quantities = {key: scene.axes[key].quantity for key in scene.table.having([*PLANT_LIMITS, *EFFLUENT_LIMITS])}
    plant = [field(key, "Budget" if key == "TC" else q.name) for key, q in quantities.items() if key in PLANT_LIMITS]
    effluent = [
        field(key, f"{q.name.removeprefix('Effluent ').capitalize()}, {q.symbol}")
        for key, q in quantities.items()
        if key in EFFLUENT_LIMITS
    ]
    lead = html.P("Type the most that you accept. For any other quantity, filter its column.", className="card-lead")
    return html.Div([lead, *plant, html.H4("In the effluent"), *effluent], className="tradeoffs-fields")


def limit_texts(scene: Scene) -> dict[str, str]:
    """What each limit's field should say. A brush or a chip changes the same ranges, so the fields follow."""
    return {
        key: number_text(getattr(scene.state.ranges.get(key, Range()), _side(scene.axes[key])), FIELD_DIGITS)
        for key in scene.table.having([*PLANT_LIMITS, *EFFLUENT_LIMITS])
    }


@callback(
    Output(ids.TYPED_LIMIT, "data"),
    Input(ids.part("limit", ALL), "n_blur"),
    Input(ids.part("limit", ALL), "n_submit"),
    State(ids.part("limit", ALL), "value"),
    State(ids.part("limit", ALL), "error"),
    State(ids.FILTERS, "data"),
    State(ids.SOURCE, "data"),
    prevent_initial_call=True,
)
def read_limits(
    blurs: Any, submits: Any, texts: list[str], errors: list[str | None], state: dict[str, Any], source: Source
) -> Any:
    """The ranges that differ from what their fields say. A field that cannot be read says why, and changes nothing."""
    pressed()
    scene = Scene.open(source, state)
    known, edits = limit_texts(scene), {}
    for field, text, error in zip(ctx.inputs_list[0], texts, errors, strict=True):
        key = field["id"]["which"]
        with error_at(field["id"], error):
            if text != known[key]:
                edits[key] = _limited(scene.state.ranges.get(key, Range()), scene.axes[key], text)
    return {"ranges": edits, "edit": [blurs, submits]} if edits else no_update


def _limited(old: Range, axis: Axis, text: str) -> dict[str, float | None]:
    """`old` with its worse side as typed. Its other side gives way rather than leave an empty range."""
    value = axis.read(text)
    new = {**old.model_dump(), _side(axis): value}
    return {_side(axis): value} if None not in new.values() and new["low"] > new["high"] else new


@callback(Input(ids.REFINE, "data"), State(ids.FILTERS, "data"), State(ids.SOURCE, "data"), prevent_initial_call=True)
def refine_region(_pressed_at: int, state: dict[str, Any], source: Source) -> None:
    from wwtp_dash.search.questions.refine import refine  # The search is too heavy for start-up.

    pressed()
    designs = store().designs(source["run"])
    region = [designs[index] for index in Scene.open(source, state).passing.indices]
    run = jobs.start(
        source["study"],
        "optimize",
        refine(store().study(source["study"]).study_as(Study), region),
        title="Refined region",
    )
    go("/tradeoffs", study=source["study"], run=run.id)
