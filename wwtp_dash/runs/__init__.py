"""The store of studies, runs and picks, and the queue of jobs that fills it."""
