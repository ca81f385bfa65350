"""The report's figures as PNG and SVG files."""

from io import BytesIO
from typing import Literal
from zipfile import ZIP_DEFLATED, ZipFile

from wwtp_dash.errors import UserError
from wwtp_dash.export import report
from wwtp_dash.export.content import Drawing, Figure, Plot
from wwtp_dash.export.dossier import Dossier
from wwtp_dash.export.names import file_stem
from wwtp_dash.export.pages import numbered
from wwtp_dash.export.static_figures import picture
from wwtp_dash.export.typesetting import drawing_png

Kind = Literal["png", "svg"]
KINDS: tuple[Kind, ...] = ("png", "svg")


def write_all(dossier: Dossier) -> bytes:
    """A ZIP file of every figure in both forms, numbered as in the report."""
    sections = numbered(report.document(dossier))
    figures = [block for _, section in sections for block in section.blocks if isinstance(block, Figure)]
    out = BytesIO()
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:
        for number, figure in enumerate(figures, start=1):
            for kind in KINDS:
                archive.writestr(f"{number:02}-{file_stem(figure.title)}.{kind}", render(figure, kind))
    return out.getvalue()


def write_png(dossier: Dossier) -> bytes:
    return _main_figure(dossier, "png")


def write_svg(dossier: Dossier) -> bytes:
    return _main_figure(dossier, "svg")


def render(figure: Figure, kind: Kind) -> bytes:
    if isinstance(figure, Drawing):
        return drawing_png(figure) if kind == "png" else figure.svg.encode()
    return picture([figure], kind, (6.4, 3.8), alone=True)


def _main_figure(dossier: Dossier, kind: Kind) -> bytes:
    """The plots of the report's first section that has any: for a search, its three fronts."""
    for _, section in numbered(report.document(dossier)):
        if panels := [block for block in section.blocks if isinstance(block, Plot)]:
            return picture(panels[:3], kind, (4.2, 3.5), alone=True)
    raise UserError("This run has no figure to save. Choose another format.")
