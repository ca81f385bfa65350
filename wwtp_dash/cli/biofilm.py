"""`wwtp-dash biofilm`."""

from pathlib import Path
from typing import Annotated

import typer

from wwtp_dash.cli._shared import INFEASIBLE, StudyArgument, emit, say, study_document
from wwtp_dash.errors import InputError


def biofilm(
    study: StudyArgument,
    objective: Annotated[str | None, typer.Option(help="TCI, EQI or OCI, in place of the study's own.")] = None,
    out: Annotated[Path | None, typer.Option(help="Also write a file, in the format that its extension names.")] = None,
) -> None:
    """Find the best nutrient dose and sludge flows for an existing biofilm works."""
    from wwtp_dash import export
    from wwtp_dash.biofilm import words
    from wwtp_dash.biofilm.method import solve_case
    from wwtp_dash.biofilm.schema import BiofilmStudy

    document = study_document(study)
    if isinstance(document, dict) and document.get("kind") != "biofilm":
        raise InputError(
            {"kind": 'This command needs "kind": "biofilm". `wwtp-dash example biofilm-a` prints such a study.'}
        )
    works = BiofilmStudy.parse(document)
    if objective:
        works = works.with_changes({"search.objective": objective.upper()})
    format = export.format_of(out) if out else ""

    case = solve_case(
        works, lambda so_far: say(f"{words.name(so_far.alternatives[-1])}: {words.outcome(so_far.alternatives[-1])}")
    )
    advice, notes = words.advice(case), [*words.cautions(case), words.SUBSTITUTE]
    for line in (words.headline(case), *advice, *notes):
        say(line)
    if out:
        run = export.Result("biofilm", result=case.result(), designs=case.alternatives)
        out.write_bytes(export.write(format, export.Dossier(works, run)))
    emit(
        {
            "alternatives": case.alternatives,
            "regular": case.regular,
            "chosen": case.chosen,
            "advice": advice,
            "notes": notes,
        }
    )
    if case.chosen is None:
        raise typer.Exit(INFEASIBLE)


def register(app: typer.Typer) -> None:
    app.command()(biofilm)
