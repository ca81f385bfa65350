"""`wwtp-dash simulate`."""

import typer

from wwtp_dash.cli._shared import DesignOption, StudyArgument, emit, parse_design, say, study_document


def simulate(study: StudyArgument, design: DesignOption) -> None:
    """Solve one design and print its quantities, margins, balances and costs."""
    from wwtp_dash import plant
    from wwtp_dash.study import parse_study

    solved = plant.simulate(parse_study(study_document(study)), parse_design(design))
    if not solved["converged"]:
        say(solved["problem"])
    emit(solved)


def register(app: typer.Typer) -> None:
    app.command()(simulate)
