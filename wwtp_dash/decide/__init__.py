"""From a front to a decision: filters, and aids to choosing that explain themselves in one sentence."""

from wwtp_dash.decide.bargaining import Party, bargain
from wwtp_dash.decide.filters import Filters
from wwtp_dash.decide.landmarks import Choice, describe, edge, projections, suggest
from wwtp_dash.decide.preferences import nearest, representatives, weighted
from wwtp_dash.decide.table import DesignTable

__all__ = [
    "Choice",
    "DesignTable",
    "Filters",
    "Party",
    "bargain",
    "describe",
    "edge",
    "nearest",
    "projections",
    "representatives",
    "suggest",
    "weighted",
]
