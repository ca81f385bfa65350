"""The numbers behind a plot, as a table."""

from wwtp_dash.export import plots
from wwtp_dash.export.content import Bars, Chart, Column, HeatMap, Plot, Row, Table, Tornado


def plot_table(plot: Plot) -> Table:
    rows: list[Row]
    match plot:
        case Chart():
            columns = [Column("Series"), Column(plot.x_label), Column(plot.y_label)]
            rows = [
                [series.name or " ".join(series.labels), x, y]
                for series in plot.series
                if series.style != "faint"
                for x, y in plots.points(series)
            ]
            rows += [[one.label, *([one.value, None] if one.axis == "x" else [None, one.value])] for one in plot.limits]
        case Bars():
            columns = [Column(plot.value_label), *(Column(series.name) for series in plot.series)]
            values = [plots.floats(series.values) for series in plot.series]
            rows = list(zip(plot.categories, *values, strict=True))
        case Tornado():
            table = plot_table(plots.tornado_bars(plot))
            columns, rows = [*table.columns, Column("As designed")], [[*row, plot.base] for row in table.rows]
        case HeatMap():
            columns = [Column(plot.x_label), *(Column(f"{plot.y_label} {row}: {plot.z_label}") for row in plot.rows)]
            rows = list(zip(plot.x, *plot.z, strict=True))
    return Table(plot.title, columns, rows, plot.note)
