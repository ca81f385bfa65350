"""Paper E's way to run an existing biofilm and activated-sludge works, on a substitute model."""
