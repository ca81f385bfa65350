"""The 2-D projections: each one's own non-dominated edge in full colour, and the other designs faint."""

from typing import Any

import numpy as np

from wwtp_dash.decide import DesignTable, Filters
from wwtp_dash.decide.filters import Range
from wwtp_dash.palette import MUTED, pick_colour, pick_letter
from wwtp_dash.ui import figures
from wwtp_dash.ui.tradeoffs.axes import Axis, padded
from wwtp_dash.ui.tradeoffs.scene import Scene
from wwtp_dash.ui.tradeoffs.thinning import thinned

MOST_POINTS = 250
MOST_ON_EDGE = 150
MOST_LEFT_OUT = 100
FEWEST_ON_CURVE = 5
MARGIN = 0.08
LONGEST_ON_ONE_LINE = 26
ARROWS = ("↙↓↘", "← →", "↖↑↗")
IN_BRIEF = ("TC", "QI", "Va", "As", "h", "compliance")


WASH = "rgba(21, 146, 168, 0.07)"

Trace = dict[str, Any]


def figure(scene: Scene, x: str, y: str) -> dict[str, Any]:
    """The projection of `y` against `x`. Each point's first custom datum is its design's place in the run."""
    across, up = scene.axes[x], scene.axes[y]
    passing = scene.passing.complete([x, y])
    has_edge = x != y and across.quantity.better is not None and up.quantity.better is not None
    edge = passing.efficient([x, y]) if has_edge else passing.take(np.arange(0))
    framed = _framed(scene, edge, [x, y])
    picked = [pick.design for pick in scene.picks if framed is scene.table]  # A what-if may lie beyond every design.
    x_range, y_range = (axis.range(framed, picked, MARGIN) for axis in (across, up))
    frame = Filters(
        ranges={
            axis.key: Range(low=low / axis.factor, high=high / axis.factor)
            for axis, (low, high) in ((across, x_range), (up, y_range))
        }
    )
    visible = frame.holds(scene.table)
    off_edge = ~np.isin(scene.table.indices, edge.indices)
    others = thinned(scene.table.take(visible & scene.passes & off_edge), [x, y], MOST_POINTS)
    left_out = thinned(scene.table.take(visible & ~scene.passes), [x, y], MOST_LEFT_OUT)
    # Plotly parses a colour anew for every point, and a hex one with an opacity much faster than rgba().
    faint = {"color": MUTED if has_edge and not scene.filters else figures.FRONT, "opacity": 0.45 if has_edge else 0.8}
    traces = [
        _points(
            left_out,
            across,
            up,
            name="Filtered out",
            marker={"color": MUTED, "opacity": 0.25, "size": 4},
            hoverinfo="skip",
        ),
        _designs(scene, others, across, up, "Other designs", {**faint, "size": 5}),
        _designs(scene, thinned(edge, [x, y], MOST_ON_EDGE), across, up, "Edge", {"color": figures.FRONT, "size": 6})
        | {"mode": "lines+markers", "line": {"color": figures.FRONT, "width": 1.5}},
    ]
    marks, labels = _choices(scene, across, up, x_range)
    picks, pointers = _picks(scene, across, up, x_range, y_range)
    layout = {
        "template": figures.TEMPLATE,
        "xaxis": _axis(across, x_range) | {"nticks": 5, "tickangle": 0},
        "yaxis": _axis(up, y_range),
        "margin": {"l": 66, "r": 14, "t": 50 if scene.colour else 20, "b": 46},
        "showlegend": False,
        "hoverlabel": {"font": {"size": 11}},
        "dragmode": "select",
        "selectdirection": "d",
        "modebar": {"uirevision": "kept"},
        "uirevision": f"{x} {y} {x_range} {y_range}",
        "selectionrevision": scene.state.model_dump_json(),
        "shapes": _regions(scene, across, up, x_range, y_range),
        "annotations": [*labels, *pointers],
        "meta": {"x": x, "y": y},
    }
    if scene.colour:
        layout["coloraxis"] = _colour_axis(scene.axes[scene.colour])
    return {"data": [*traces, *marks, *picks], "layout": layout}


def _points(table: DesignTable, across: Axis, up: Axis, **trace: Any) -> Trace:
    return {"type": "scatter", "mode": "markers", "x": across.shown(table), "y": up.shown(table), **trace}


def _designs(scene: Scene, table: DesignTable, across: Axis, up: Axis, name: str, marker: dict[str, Any]) -> Trace:
    """Points that tell their design in brief on hover, and can be clicked."""
    keys = [up.key, across.key, *filter(None, [scene.colour]), *IN_BRIEF]
    brief = [scene.axes[key] for key in table.having(keys)]
    lines = [
        f"{axis.quantity.name}: <b>%{{customdata[{column}]:{axis.format}}}</b> {figures.plain(axis.unit)}"
        for column, axis in enumerate(brief, start=1)
    ]
    if scene.colour:
        marker = {**marker, "color": scene.axes[scene.colour].shown(table), "coloraxis": "coloraxis"}
    values = [np.round(axis.shown(table), axis.decimals) for axis in brief]
    hover = {
        "customdata": np.column_stack([table.indices, *values]),
        "hovertemplate": "<br>".join(lines) + "<extra></extra>",
    }
    return _points(table, across, up, name=name, marker=marker, **hover)


def _choices(scene: Scene, across: Axis, up: Axis, x_range: list[float]) -> tuple[list[Trace], list[dict[str, Any]]]:
    """A ring on each design that the aid proposes, and a label on the one in focus."""
    if not scene.choices:
        return [], []
    table = scene.table.take(scene.table.indices.searchsorted([choice.index for choice in scene.choices]))
    focused = np.arange(len(table)) == scene.focus
    ring = {"symbol": "circle-open", "size": np.where(focused, 25, 12), "line": {"width": np.where(focused, 2.2, 1.3)}}
    rings = _designs(scene, table, across, up, "Suggested", {})
    rings |= {"marker": {**ring, "color": figures.INK}, "text": [choice.title for choice in scene.choices]}
    rings |= {"hovertemplate": "<b>%{text}</b><br>" + rings["hovertemplate"]}
    x, y = float(rings["x"][scene.focus]), float(rings["y"][scene.focus])
    if np.isnan(x + y):
        return [rings], []
    rightwards = x <= 0.42 * x_range[0] + 0.58 * x_range[1]  # Past that, the label would run off the chart.
    label = {
        "x": x,
        "y": y,
        "text": f"<b>{scene.choices[scene.focus].title}</b>",
        "showarrow": False,
        "xanchor": "left" if rightwards else "right",
        "xshift": 13 if rightwards else 16,
        "yshift": 12 if rightwards else 23,
        "font": {"size": 11},
    }
    return [rings], [label]


def _framed(scene: Scene, edge: DesignTable, keys: list[str]) -> DesignTable:
    """The designs that the axes must span.

    The designs of one trade-off can lie far from another's curve and would squash it into a corner, so the usual
    frame holds the run's own edge, which keeps it still while filters change, the filtered edge and the suggestion.
    """
    passing = scene.passing.complete(keys)
    if scene.zoom == "filter" and len(passing):
        return passing
    whole = scene.table.efficient(keys)
    if (
        scene.zoom != "curves"
        or len(whole) < FEWEST_ON_CURVE
        or not all(scene.axes[key].quantity.better for key in keys)
    ):
        return scene.table
    suggested = [choice.index for choice in scene.choices[scene.focus : scene.focus + 1]]
    return scene.table.take(np.isin(scene.table.indices, [*whole.indices, *edge.indices, *suggested]))


def _picks(
    scene: Scene, across: Axis, up: Axis, x_range: list[float], y_range: list[float]
) -> tuple[list[Trace], list[dict[str, Any]]]:
    """A disc for each pick within the frame and, for each beyond it, a tag at the border that points the way."""
    discs: list[Trace] = []
    tags: list[dict[str, Any]] = []
    for pick in scene.picks:
        if pick.design.get(across.key) is None or pick.design.get(up.key) is None:
            continue
        x, y = (pick.design[axis.key] * axis.factor for axis in (across, up))
        column, row = int(np.searchsorted(x_range, x)), int(np.searchsorted(y_range, y))
        if column == row == 1:
            clickable: dict[str, Any] = {} if pick.index is None else {"customdata": [[pick.index]]}
            discs.append(figures.pick_marker(pick.slot, x, y, pick.name, **clickable))
            continue
        place = {"x": min(max(x, x_range[0]), x_range[1]), "y": min(max(y, y_range[0]), y_range[1])}
        earlier = sum((tag["x"], tag["y"]) == (place["x"], place["y"]) for tag in tags)  # In one corner, side by side.
        look = {
            "xanchor": ("left", "center", "right")[column],
            "yanchor": "middle" if row == 1 else "bottom",
            "xshift": earlier * (-32 if column else 32),
            "hovertext": "Beyond this chart",
        }
        tags.append(pick_tag(pick.slot, f" {ARROWS[row][column]}") | place | look)
    return discs, tags


def pick_tag(slot: int, suffix: str = "") -> dict[str, Any]:
    """An annotation with a pick's letter on its colour, for the caller to place."""
    look = {"bgcolor": pick_colour(slot), "borderpad": 2, "font": {"color": "#ffffff", "size": 11}}
    return {"text": f"<b>{pick_letter(slot)}</b>{suffix}", "showarrow": False, **look}


def _axis(axis: Axis, limits: list[float]) -> dict[str, Any]:
    """An upright title is turned a quarter, so the same arrow points to the low end of either axis."""
    better = axis.better("← better", "better →")
    gap = "  " if len(axis.label) <= LONGEST_ON_ONE_LINE else "<br>"
    note = f'{gap}<span style="font-size:10px;color:{figures.FRONT}">{better}</span>' if better else ""
    return {"title": {"text": figures.plain(axis.label) + note, "standoff": 6}, "range": limits}


def _colour_axis(axis: Axis) -> dict[str, Any]:
    low, high = padded(axis.low, axis.high, 0.001)
    bar = {
        "orientation": "h",
        "thickness": 5,
        "outlinewidth": 0,
        "y": 1,
        "yanchor": "bottom",
        "ypad": 2,
        "nticks": 5,
        "tickfont": {"size": 10, "color": figures.SOFT_INK},
        "title": {"text": figures.plain(axis.label), "side": "top", "font": {"size": 10}},
    }
    return {"cmin": low, "cmax": high, "colorscale": colour_scale(), "colorbar": bar}


def colour_scale() -> list[list[Any]]:
    """The continuous colours, as Plotly takes them."""
    return figures.TEMPLATE["layout"]["colorscale"]["sequential"]


def _regions(scene: Scene, across: Axis, up: Axis, x_range: list[float], y_range: list[float]) -> list[dict[str, Any]]:
    """The filters that bear on these two axes, shaded."""
    look = {"fillcolor": WASH, "line": {"color": figures.FRONT, "width": 1, "dash": "dot"}, "layer": "below"}
    shapes = []
    box: dict[str, float] = {}
    for side, axis, limits in (("x", across, x_range), ("y", up, y_range)):
        low, high = padded(limits[0], limits[1], 10)  # An open side runs out of sight.
        if limit := scene.state.ranges.get(axis.key):
            low, high = low if limit.low is None else limit.low, high if limit.high is None else limit.high
        box |= {f"{side}0": low, f"{side}1": high}
    if {across.key, up.key} & scene.state.ranges.keys():
        shapes.append({"type": "rect", **box, **look})
    for outline in scene.state.outlines:
        if (outline.x, outline.y) == (across.key, up.key):
            path = "M" + "L".join(f"{x:f},{y:f}" for x, y in outline.corners) + "Z"
            shapes.append({"type": "path", "path": path, **look})
    return shapes
