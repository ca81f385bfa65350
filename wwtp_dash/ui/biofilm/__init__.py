"""The parts of the Biofilm page."""
