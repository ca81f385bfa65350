"""Two designs of the `municipal` example: its cheapest, which sits on its limits, and one with room on every rule."""

CHEAPEST = {"Va": 6106.626, "As": 942.0095, "SRT": 8.915067, "r": 0.7486536, "DO": 2.5}
CHEAPEST |= {"anoxic_fraction": 0.2, "internal_recycle": 1.219539}
ROOMY = {"Va": 10000, "As": 1200, "SRT": 13, "r": 0.9, "DO": 2.0, "anoxic_fraction": 0.3, "internal_recycle": 3}
