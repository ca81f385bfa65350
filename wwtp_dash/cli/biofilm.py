"""`wwtp-dash biofilm`."""

from typing import Annotated

import typer

from wwtp_dash.cli._shared import INFEASIBLE, OutOption, StudyArgument, check_out, emit, say, study_document, write_out
from wwtp_dash.errors import InputError


def biofilm(
    study: StudyArgument,
    objective: Annotated[str | None, typer.Option(help="TCI, EQI or OCI, in place of the study's own.")] = None,
    out: OutOption = None,
) -> None:
    """Find the best nutrient dose and sludge flows for an existing biofilm works."""
    from wwtp_dash import export
    from wwtp_dash.biofilm import words
    from wwtp_dash.biofilm.case import Case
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
    check_out(out)

    def report(so_far: Case) -> None:
        say(f"{words.name(so_far.alternatives[-1])}: {words.outcome(so_far.alternatives[-1])}")

    case = solve_case(works, report)
    advice, notes = words.advice(case), [*words.cautions(case), words.SUBSTITUTE]
    for line in (words.headline(case), *advice, *notes):
        say(line)
    if out:
        run = export.Result("biofilm", result=case.result(), designs=case.alternatives)
        write_out(out, export.Dossier(works, run))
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
