"""Reports, slides and tables, all written from one description of the content."""

from wwtp_dash.export.dossier import Dossier, Option, Result
from wwtp_dash.export.formats import FORMATS, format_of, write

__all__ = ["FORMATS", "Dossier", "Option", "Result", "format_of", "write"]
