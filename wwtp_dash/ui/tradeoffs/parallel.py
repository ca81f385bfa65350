"""Parallel coordinates: one line a design, with a brush on every axis."""

from collections.abc import Sequence
from textwrap import wrap
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from wwtp_dash.decide import DesignTable, Filters
from wwtp_dash.palette import pick_colour
from wwtp_dash.quantities import Design
from wwtp_dash.ui import figures
from wwtp_dash.ui.components import card
from wwtp_dash.ui.tradeoffs import ids
from wwtp_dash.ui.tradeoffs.axes import Axis, options, padded
from wwtp_dash.ui.tradeoffs.projections import colour_scale, pick_tag
from wwtp_dash.ui.tradeoffs.scene import Scene
from wwtp_dash.ui.tradeoffs.thinning import thinned

MOST_LINES = 400
MOST_LEFT_OUT = 100
MOST_AXES = 12
LINE = "#5fb4c3"  # Lighter than a front, so that the ticks and the picks show on top of hundreds of lines.
USUAL_AXES = ("TC", "QI", "Va", "As", "h", "GS", "N", "compliance")


def first_axes(table: DesignTable, objectives: Sequence[str]) -> list[str]:
    """Cost and pollution load, then a many-objective run's own objectives or the main dimensions."""
    return table.having(["TC", "QI", *objectives, *(USUAL_AXES if len(objectives) <= 4 else ())])[:MOST_AXES]


def panel(scene: Scene, objectives: Sequence[str], remembered: dict[str, Any]) -> Component:
    """The plot under the choice of its axes."""
    chooser = dmc.MultiSelect(
        id=ids.PARALLEL_AXES,
        data=options(scene.axes),
        value=first_axes(scene.table, objectives),
        maxValues=MOST_AXES,
        searchable=True,
        size="xs",
        placeholder="Add an axis",
        **{"aria-label": "Axes", **remembered},
    )
    plot = figures.graph(ids.PARALLEL, height="21rem", name="parallel-coordinates")
    tip = html.Div(className="tradeoffs-tip", hidden=True)
    lead = "Each line is one design. Drag along an axis to keep a range; drag its name to move it."
    return card(chooser, plot, tip, title="All the numbers at once", lead=lead, className="tradeoffs-parallel")


def figure(scene: Scene, keys: Sequence[str]) -> dict[str, Any]:
    """Plotly greys the lines outside a brush by itself. Those that another filter removes are not drawn."""
    brushed = Filters(ranges={key: limits for key, limits in scene.filters.ranges.items() if key in keys})
    left_out = thinned(scene.table.take(~brushed.holds(scene.table)), keys, MOST_LEFT_OUT)
    indices = np.concatenate([left_out.indices, thinned(scene.passing, keys, MOST_LINES).indices])
    table = scene.table.take(scene.table.indices.searchsorted(indices))
    axes = [scene.axes[key] for key in keys]
    ranges = [axis.range(scene.table, [pick.design for pick in scene.picks], 0.03) for axis in axes]
    line: dict[str, Any] = {"color": np.zeros(len(table)), "colorscale": [[0, LINE], [1, LINE]]}
    if scene.colour:
        shade = scene.axes[scene.colour]
        low, high = padded(shade.low, shade.high, 0.001)
        values = np.nan_to_num(shade.shown(table), nan=low)
        line = {"color": values, "cmin": low, "cmax": high, "colorscale": colour_scale()}
    narrow = len(axes) > len(USUAL_AXES)
    trace = {
        "type": "parcoords",
        "dimensions": [
            _dimension(scene, table, axis, limits, narrow) for axis, limits in zip(axes, ranges, strict=True)
        ],
        "line": line,
        "unselected": {"line": {"color": "#868e96", "opacity": 0.12}},
        "labelfont": {"size": 10 if narrow else 12, "color": figures.INK},
        "tickfont": {"size": 10, "color": figures.INK},
        "rangefont": {"size": 1, "color": "rgba(0,0,0,0)"},
        "meta": {
            "indices": table.indices,
            "brief": {axis.key: [axis.quantity.name, axis.unit, axis.decimals] for axis in axes},
        },
    }
    shapes, labels = _marks(scene, axes, ranges)
    layout = {
        "template": figures.TEMPLATE,
        "margin": {"l": 64, "r": 64, "t": 62, "b": 40},
        "shapes": shapes,
        "annotations": [*_footings(axes), *labels],
    }
    return {"data": [trace], "layout": layout}


def _dimension(scene: Scene, table: DesignTable, axis: Axis, limits: list[float], narrow: bool) -> dict[str, Any]:
    dimension = {
        "name": axis.key,
        "label": "<br>".join(wrap(axis.quantity.name, 10 if narrow else 15, break_long_words=False)),
        "values": axis.shown(table),
        "range": limits,
        "tickformat": ",~r",
        "multiselect": False,
    }
    if brush := scene.state.ranges.get(axis.key):
        low, high = (end if side is None else side for side, end in zip((brush.low, brush.high), limits, strict=True))
        dimension["constraintrange"] = np.clip([low, high], limits[0], limits[1]).tolist()
    return dimension


def _on_paper(**annotation: Any) -> dict[str, Any]:
    return {"xref": "paper", "yref": "paper", "xanchor": "center", "showarrow": False, **annotation}


def _footings(axes: Sequence[Axis]) -> list[dict[str, Any]]:
    """Under each axis, its unit and which way is better."""
    footings = []
    for x, axis in zip(np.linspace(0, 1, len(axes)), axes, strict=True):
        better = f'<span style="color:{figures.FRONT}">{axis.better("↓ better", "↑ better")}</span>'
        text = f"{figures.plain(axis.unit)}<br>{better}"
        footings.append(_on_paper(x=x, y=0, yanchor="top", yshift=-4, text=text, font={"size": 11}))
    return footings


def _marks(
    scene: Scene, axes: Sequence[Axis], ranges: Sequence[list[float]]
) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """Picks and the suggestion as thick lines laid over the plot, whose own lines are all one pixel wide."""
    shapes, labels = [], []

    def draw(design: Design, **line: Any) -> list[tuple[float, float]]:
        corners = [
            (x, (design[axis.key] * axis.factor - low) / (high - low))
            for x, axis, (low, high) in zip(np.linspace(0, 1, len(axes)), axes, ranges, strict=True)
            if design.get(axis.key) is not None
        ]
        if corners:
            path = "M" + "L".join(f"{x:f},{y:f}" for x, y in corners)
            for look in ({"color": figures.PAPER, "width": 5.5}, {"width": 3, **line}):
                shapes.append({"type": "path", "xref": "paper", "yref": "paper", "path": path, "line": look})
        return corners

    for number, pick in enumerate(scene.picks):
        corners = draw(pick.design, color=pick_colour(pick.slot))
        if len(corners) > 1:
            # Each letter sits in a gap of its own, or picks that run close together would hide each other's.
            gap = number % (len(corners) - 1)
            x, y = np.mean(corners[gap : gap + 2], axis=0)
            labels.append(_on_paper(x=x, y=y, yanchor="middle", **pick_tag(pick.slot)))
    if scene.choices and (index := scene.choices[scene.focus].index) not in {pick.index for pick in scene.picks}:
        draw(scene.design(index), color=figures.INK, width=2, dash="dot")
    return shapes, labels
