"""What a page shows in place of itself while its study or its run is missing."""

from dash.development.base_component import Component

from wwtp_dash.ui.components import card, empty_state, link_button
from wwtp_dash.ui.links import href


def no_study() -> Component:
    """For a page that was opened without a study."""
    text = "This page works on one study. Open one of yours, or start from an example."
    return card(empty_state("Choose a study first", text, link_button("Go to Studies", href("/")), icon_name="folders"))


def no_designs(study_id: str) -> Component:
    """For a page that needs designs, when no run of the study has found any yet."""
    text = "Run a search for this study, and its designs appear here."
    onward = link_button("Go to Optimize", href("/optimize", study=study_id), icon_name="arrow-right")
    return card(empty_state("No designs yet", text, onward, icon_name="chart-dots-3"))
