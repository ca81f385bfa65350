"""Imported by the process from which a laptop's jobs are forked, so that each starts with its code loaded."""

from contextlib import suppress

with suppress(KeyboardInterrupt):  # Ctrl+C reaches this process too, and should not print a traceback.
    from wwtp_dash.runs import task, worker  # noqa: F401

    task.warm(only="optimize")  # The first run is a search, and should not wait for the other kinds to compile.
