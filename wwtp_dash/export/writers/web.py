"""The report as one HTML file that carries its own scripts, and that forbids itself every request."""

from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from wwtp_dash.export import cells, plotly_figures, plots, report
from wwtp_dash.export.content import Document
from wwtp_dash.export.dossier import Dossier
from wwtp_dash.export.logo import png_uri
from wwtp_dash.export.names import file_stem
from wwtp_dash.export.pages import drawing_uri, numbered, rows_of
from wwtp_dash.export.sections import data
from wwtp_dash.palette import ACCENT


def write(dossier: Dossier) -> bytes:
    return render(report.document(dossier), _explorer(dossier))


def render(document: Document, explorer: dict[str, Any] | None = None) -> bytes:
    templates = Environment(
        loader=PackageLoader("wwtp_dash.export"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    templates.filters.update(
        kind=lambda block: type(block).__name__,
        shown=cells.shown,
        plotly=plotly_figures.figure,
        stem=file_stem,
        drawing_uri=drawing_uri,
        png_uri=png_uri,
        rows=rows_of,
    )
    folder = files("wwtp_dash.export") / "templates"
    page = templates.get_template("report.html").render(
        document=document,
        sections=list(numbered(document)),
        explorer=explorer,
        colours={**plots.TONES, "accent": ACCENT, "rule": plots.RULE, "wash": plots.WASH},
        style=(folder / "report.css").read_text("utf-8"),
        scripts=[get_plotlyjs(), (folder / "report.js").read_text("utf-8")],
    )
    return page.encode()


def _explorer(dossier: Dossier) -> dict[str, Any]:
    """The designs by column, for the reader to plot and sort."""
    display = dossier.display
    designs = [design for design in dossier.designs if design.get("feasible", True)]
    keys = data.quantity_keys(dossier, designs)

    def values(design: dict[str, Any]) -> list[float | None]:
        return plots.floats([display.value(key, design.get(key)) for key in keys])

    return {
        "labels": [display.label(key) for key in keys],
        "start": [
            keys.index(key) if key in keys else place % max(len(keys), 1)
            for place, key in enumerate(("TC", "QI", "Va"))
        ],
        "designs": [values(design) for design in designs],
        "picks": [
            {"letter": pick.letter, "label": pick.label, "colour": pick.colour, "values": values(pick.design)}
            for pick in dossier.picks
        ],
    }
