"""Plots as PowerPoint's own charts, each with its numbers in an embedded workbook."""

from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from math import ceil, floor, log10
from typing import Any, NamedTuple

import xlsxwriter
from matplotlib.ticker import MaxNLocator
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_CONNECTOR
from pptx.enum.text import PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.slide import Slide as Sheet
from pptx.util import Pt

from wwtp_dash.export import fonts, plots
from wwtp_dash.export.content import Bars, Chart, Limit, Series, Tornado
from wwtp_dash.export.slides import LEADING, Box
from wwtp_dash.export.writers.powerpoint import shapes
from wwtp_dash.export.writers.workbook import TEXT_STAYS_TEXT, number_format
from wwtp_dash.palette import AXIS, SOFT_INK

Ends = tuple[float, float]

MARKER_SIZES = {"line+points": 4, "points": 6, "faint": 4, "marked": 14}
POSITIONS = {
    "top": XL_LABEL_POSITION.ABOVE,
    "right": XL_LABEL_POSITION.RIGHT,
    "left": XL_LABEL_POSITION.LEFT,
    "bottom": XL_LABEL_POSITION.BELOW,
}
BAR_TYPES = {  # By (horizontal, stacked).
    (False, False): XL_CHART_TYPE.COLUMN_CLUSTERED,
    (False, True): XL_CHART_TYPE.COLUMN_STACKED,
    (True, False): XL_CHART_TYPE.BAR_CLUSTERED,
    (True, True): XL_CHART_TYPE.BAR_STACKED,
}


class Scale(NamedTuple):
    """An axis's ends and the step between its ticks, which is None if it is logarithmic."""

    low: float
    high: float
    step: float | None


def add(sheet: Sheet, plot: Chart | Bars | Tornado, box: Box, size: float) -> None:
    if isinstance(plot, Chart):
        _scatter(sheet, plots.coloured(plot), box, size)
    elif isinstance(plot, Tornado):
        _bars(sheet, plots.tornado_bars(plot), box, size, plot.base)
    else:
        _bars(sheet, plot, box, size)


def _place(sheet: Sheet, kind: XL_CHART_TYPE, data: Any, plot: Chart | Bars, box: Box, size: float) -> Any:
    frame: Any = sheet.shapes.add_chart(kind, *shapes.emu(box), data)
    shapes.describe(frame, plot.title)
    chart = frame.chart
    _rewrite_workbook(chart, data)
    chart.has_title, chart.has_legend = False, plots.has_legend(plot)
    chart.plots[0].vary_by_categories = False
    shapes.set_font(chart.font, size, SOFT_INK)
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
        shapes.set_font(chart.legend.font, size - 1)
    return chart


def _rewrite_workbook(chart: Any, data: Any) -> None:
    """python-pptx's own workbook would turn a name that starts with "=" into a formula."""
    out = BytesIO()
    with xlsxwriter.Workbook(out, TEXT_STAYS_TEXT) as book:
        data._workbook_writer._populate_worksheet(book, book.add_worksheet())
    chart.part.chart_workbook.update_from_xlsx_blob(out.getvalue())


def _scale(ends: Ends, length: float, *, log: bool = False) -> Scale:
    """The scale of an axis `length` points long. PowerPoint counts ticks from the low end, so that must be round."""
    if log:
        return Scale(10.0 ** floor(log10(ends[0])), 10.0 ** ceil(log10(ends[1])), None)
    ticks = MaxNLocator(max(int(length / 65), 7), steps=[1, 2, 5, 10]).tick_values(*ends)
    step = float(f"{ticks[1] - ticks[0]:.3g}")
    return Scale(round(floor(ends[0] / step + 1e-9) * step, 12), ends[1], step)


def _number_axis(axis: Any, label: str, scale: Scale, size: float) -> None:
    axis.minimum_scale, axis.maximum_scale, axis.major_unit = scale
    if scale.step is None:
        axis._element.scaling.insert(0, parse_xml(f'<c:logBase {nsdecls("c")} val="10"/>'))
    places = max(0, -floor(log10(scale.step or scale.low)))
    axis.tick_labels.number_format = "General" if places and not scale.step else number_format(places)
    axis.tick_labels.number_format_is_linked = False
    axis.major_gridlines.format.line.color.rgb = shapes.rgb(plots.RULE)
    shapes.add_run(axis.axis_title.text_frame.paragraphs[0], label, size)
    _plain_axis(axis)


def _plain_axis(axis: Any) -> None:
    axis.major_tick_mark = XL_TICK_MARK.NONE
    axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    axis.format.line.color.rgb = shapes.rgb(AXIS)


def _scatter(sheet: Sheet, content: Chart, box: Box, size: float) -> None:
    drawn = [pair for pair in zip(content.series, plots.label_sides(content), strict=True) if plots.points(pair[0])]
    x_span, y_span = plots.chart_spans(content)
    if not content.log_y and any(series.labels for series in content.series):  # A top letter must clear the legend.
        y_span = y_span[0], y_span[1] + 0.1 * (y_span[1] - y_span[0])
    x_scale, y_scale = _scale(x_span, box.width, log=content.log_x), _scale(y_span, box.height, log=content.log_y)
    for limit in content.limits:
        across = limit.axis == "y"
        xs, ys = (x_scale[:2], [limit.value] * 2) if across else ([limit.value] * 2, y_scale[:2])
        drawn.append((Series(limit.label, xs, ys, "dashed", plots.limit_colour(limit)), []))
    data = XyChartData()
    for series, _ in drawn:
        target = data.add_series(series.name or " ".join(series.labels) or content.y_label)
        for x, y in zip(plots.floats(series.x), plots.floats(series.y), strict=True):
            target.add_data_point(x, y)
    if not drawn:
        return
    for _ in range(max(map(len, data)) - len(data[0])):  # LibreOffice loses a first series that is not the longest.
        data[0].add_data_point(None, None)
    shown = replace(content, series=[series for series, _ in drawn])
    chart = _place(sheet, XL_CHART_TYPE.XY_SCATTER_LINES, data, shown, box, size)
    for target, (series, sides) in zip(chart.plots[0].series, drawn, strict=True):
        _style_series(target, series)
        for place, (label, side) in enumerate(zip(series.labels, sides, strict=True)):
            tag = target.points[place].data_label
            shapes.add_run(tag.text_frame.paragraphs[0], label, size + 1, series.colour, bold=True)
            tag.position = POSITIONS[side]
        for flag in target._element.xpath("c:dLbls/c:showVal"):  # The other points have no label.
            flag.set("val", "0")
    if chart.has_legend:
        _hide_from_legend(chart, [place for place, (series, _) in enumerate(drawn) if not series.name])
    _number_axis(chart.category_axis, content.x_label, x_scale, size)
    if content.years:
        chart.category_axis.tick_labels.number_format = "0"
    _number_axis(chart.value_axis, content.y_label, y_scale, size)
    for crossing in chart._chartSpace.xpath(".//c:crosses"):
        crossing.set("val", "min")


def _style_series(target: Any, series: Series) -> None:
    line, marker = target.format.line, target.marker
    if series.style in ("line", "dashed", "line+points"):
        line.color.rgb, line.width = shapes.rgb(series.colour), Pt(1.5 if series.style == "dashed" else 2.25)
        line.dash_style = MSO_LINE.DASH if series.style == "dashed" else MSO_LINE.SOLID
    else:
        line.fill.background()
    marker.style = XL_MARKER_STYLE.CIRCLE if series.style in MARKER_SIZES else XL_MARKER_STYLE.NONE
    if series.style in MARKER_SIZES:
        marker.size = MARKER_SIZES[series.style]
        shapes.paint(marker.format.fill, AXIS if series.style == "faint" else series.colour)
        marker.format.line.fill.background()


def _hide_from_legend(chart: Any, places: Sequence[int]) -> None:
    for place in reversed(places):
        entry = f'<c:legendEntry {nsdecls("c")}><c:idx val="{place}"/><c:delete val="1"/></c:legendEntry>'
        chart.legend._element.find(qn("c:legendPos")).addnext(parse_xml(entry))


def _bars(sheet: Sheet, bars: Bars, box: Box, size: float, base: float | None = None) -> None:
    """Bars from zero, or on top of each other from `base`."""
    if not (len(bars.categories) and len(bars.series)):
        return
    data = CategoryChartData()
    data.categories = [plots.shortened(name, 48) for name in bars.categories]
    for series in bars.series:
        data.add_series(series.name or bars.value_label, plots.floats(series.values))
    chart = _place(sheet, BAR_TYPES[bars.horizontal, bars.stacked], data, bars, box, size)
    group = chart.plots[0]
    group.gap_width, group.overlap = 55, 100 if bars.stacked or base is not None else 0
    for position, (target, series) in enumerate(zip(group.series, bars.series, strict=True)):
        target.invert_if_negative = False
        shapes.paint(target.format.fill, plots.series_colour(series, position))
        for place, colour in enumerate(series.colours):
            shapes.paint(target.points[place].format.fill, colour)
        for point in target._element.xpath("c:dPt/c:idx"):  # Or PowerPoint paints a negative bar white.
            point.addnext(parse_xml(f'<c:invertIfNegative {nsdecls("c")} val="0"/>'))
        if base is None and plots.shows_values(bars):
            labels = target.data_labels
            labels.show_value, labels.position = True, XL_LABEL_POSITION.OUTSIDE_END
            labels.number_format = number_format(plots.value_decimals(bars))
            shapes.set_font(labels.font, size - 2)
    ends = _scale(plots.bars_span(bars, base or 0.0), box.height)
    _number_axis(chart.value_axis, bars.value_label, ends, size)
    _plain_axis(chart.category_axis)
    shapes.set_font(chart.category_axis.tick_labels.font, size if len(bars.categories) < 5 else size - 2)
    if bars.horizontal:  # The first category on top, and the numbers still below.
        chart.category_axis.reverse_order = True
        chart.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.NEXT_TO_AXIS
        chart._chartSpace.xpath(".//c:valAx/c:crosses")[0].set("val", "max")
    if base is not None:
        chart.value_axis.crosses_at = base
    if bars.limits:
        area = _fix_plot_area(chart, bars, box, size)
        for limit in bars.limits:
            _draw_limit(sheet, limit, area, (limit.value - ends.low) / (ends.high - ends.low), bars.horizontal, size)


def _fix_plot_area(chart: Any, bars: Bars, box: Box, size: float) -> Box:
    """Pin the plot area, so that lines can be drawn over it: a bar chart cannot hold them itself."""
    legend = sum(fonts.width(series.name, size) + 2.5 * size for series in bars.series) if chart.has_legend else 0
    top = 12 + ceil(legend / (0.8 * box.width)) * size * 1.6
    names = max(fonts.width(name, size) for name in bars.categories)
    left = min(names + size, 0.35 * box.width) if bars.horizontal else 5 * size
    area = Box(left, top, box.width - left - size * (1 + plots.label_room(bars) / 2), box.height - top - 3.6 * size)
    shares = zip("xywh", area, (box.width, box.height) * 2, strict=True)
    layout = "".join(f'<c:{name} val="{length / whole}"/>' for name, length, whole in shares)
    modes = '<c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/>'
    parent = chart._chartSpace.chart.plotArea
    for old in parent.findall(qn("c:layout")):
        parent.remove(old)
    parent.insert(0, parse_xml(f"<c:layout {nsdecls('c')}><c:manualLayout>{modes}{layout}</c:manualLayout></c:layout>"))
    return area._replace(x=box.x + area.x, y=box.y + area.y)


def _draw_limit(sheet: Sheet, limit: Limit, area: Box, share: float, upright: bool, size: float) -> None:
    colour, height = plots.limit_colour(limit), size * LEADING + 2
    if upright:
        x = area.x + share * area.width
        ends, label = (x, area.y, x, area.y + area.height), Box(x - 204, area.y, 200, height)
    else:
        y, right = area.y + (1 - share) * area.height, area.x + area.width
        ends, label = (area.x, y, right, y), Box(right + 4, y - height / 2, fonts.width(limit.label, size) + 8, height)
    line = sheet.shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *map(Pt, ends)).line
    line.color.rgb, line.width, line.dash_style = shapes.rgb(colour), Pt(1.5), MSO_LINE.DASH
    words = shapes.add_words(sheet, limit.label, label, size, colour=colour)
    words.paragraphs[0].alignment = PP_ALIGN.RIGHT if upright else PP_ALIGN.LEFT
