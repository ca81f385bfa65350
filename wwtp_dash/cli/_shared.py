"""What the commands have in common."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from wwtp_dash.errors import InputError

BAD_INPUT = 2
INFEASIBLE = 3

StudyArgument = Annotated[str, typer.Argument(metavar="STUDY", help="A study file, or the name of an example.")]
DesignOption = Annotated[str, typer.Option(help="The design variables, as in Va=6110,As=942,SRT=8.92,r=0.75,DO=2.5.")]


def study_document(source: str) -> Any:
    """The JSON data of a study file or, where no such file exists, of the example of that name."""
    from wwtp_dash.catalog import EXAMPLES
    from wwtp_dash.study.files import read_document

    return EXAMPLES[source].document if source in EXAMPLES and not Path(source).is_file() else read_document(source)


def parse_design(text: str) -> dict[str, float]:
    """`Va=6110,As=942` as a mapping."""
    design = {}
    for pair in filter(str.strip, text.split(",")):
        key, _, value = (part.strip() for part in pair.partition("="))
        if key in design:
            raise InputError({"--design": f"{key} is given twice. Keep one."})
        try:
            design[key] = float(value)
        except ValueError:
            cure = "Write NAME=NUMBER with a decimal point, as in Va=6110,r=0.75."
            raise InputError({"--design": f"Cannot read '{pair}'. {cure}"}) from None
    return design


def emit(result: Any) -> None:
    """Print a result as strict JSON, in ASCII so that it survives any console's encoding."""
    typer.echo(json.dumps(result, indent=2, allow_nan=False))


def say(message: str) -> None:
    """Print progress or a warning."""
    typer.echo(message, err=True)
