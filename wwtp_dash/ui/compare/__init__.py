"""The three views of the Compare page, each with its own callbacks."""
