"""Find, compare and present the best activated-sludge designs for a town's wastewater."""

__version__ = "0.1.0"
