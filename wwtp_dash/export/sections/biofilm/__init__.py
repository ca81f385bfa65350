"""A biofilm case as sections. The Biofilm page shows the same ones."""

from wwtp_dash.biofilm.case import Case
from wwtp_dash.export.content import Bullets, Section
from wwtp_dash.export.dossier import Dossier
from wwtp_dash.export.sections.biofilm import background, result, steps

SUBJECT = "Operation of the biofilm and activated-sludge works"


def sections(dossier: Dossier) -> list[Section]:
    """The whole body of a report or a set of slides."""
    case = Case.restore(dossier.study, dossier.designs, dossier.run.result)
    shown = steps.usual_profile(case)
    return [
        result.summary(case, stale=dossier.stale),
        *result.comparison(case),
        *result.shortlist(case, dossier.picks),
        Section("Method", [Bullets(background.METHOD)], "Four steps lead to the choice.", "slides"),
        steps.doses(case),
        *([] if shown is None else [steps.biofilms(case, shown)]),
        *steps.flows(case),
        *steps.refinement(case, dossier.picks),
        *background.limits(case),
        background.inputs(case.study),
    ]
