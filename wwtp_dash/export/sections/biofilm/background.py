"""What a biofilm case rests on: its method, its limits and its inputs."""

from wwtp_dash.biofilm import words
from wwtp_dash.biofilm.case import Case
from wwtp_dash.biofilm.schema import PARTS, BiofilmStudy
from wwtp_dash.display import Display
from wwtp_dash.export.content import Block, Bullets, Section, Table, Text
from wwtp_dash.export.sections.inputs import COLUMNS, input_row, paths

METHOD = (
    "The nutrient dose is lowered in steps until COD removal falls too far or the floor is reached.",
    "At each dose, each moving-bed reactor and its one-dimensional biofilm are solved to steady state.",
    "The return and waste flows that make the index least are found within the essential bounds, which include von "
    "Sperling's conditions for clarification and thickening.",
    "Alternatives that risk bulking, pin-point floc or rising sludge are rejected, and the best of the rest is chosen.",
)


def limits(case: Case) -> list[Section]:
    """What to weigh, the method, and what the model leaves out."""
    errors = [error for way in (case.regular, *case.alternatives) for error in way["balances"].values()]
    closure = f"In every solved alternative the COD, N and P balances close to a relative error of {max(errors):.0e}."
    method: list[Block] = [Bullets(METHOD, "The four steps"), Text(closure), Bullets(words.NOT_COVERED, "Not covered")]
    return [
        Section("Before acting", [Bullets([*words.cautions(case), words.SUBSTITUTE])], audience="both"),
        Section("Method and limits", method),
    ]


def inputs(study: BiofilmStudy) -> Section:
    """Every input, and whether the study or a default gave it."""
    display = Display.of(study)
    tables = [
        Table(
            study.field(part).name,
            COLUMNS,
            [input_row(study, path, display) for path in paths(study, part)],
        )
        for part in PARTS
    ]
    return Section("Inputs", tables)
