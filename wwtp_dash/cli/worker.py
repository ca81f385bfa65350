"""`wwtp-dash worker`."""

import os
from typing import Annotated

import typer

from wwtp_dash.cli._shared import say
from wwtp_dash.errors import InputError


def register(app: typer.Typer) -> None:
    app.command()(worker)


def worker(jobs: Annotated[int, typer.Option(min=1, max=256, help="How many jobs it works on at once.")] = 1) -> None:
    """Work on the runs of a hosted app, as a Celery worker."""
    from wwtp_dash.runs import task
    from wwtp_dash.runs.database import Database
    from wwtp_dash.settings import Settings, log_to_stderr, variable
    from wwtp_dash.ui.background import make_manager

    settings = Settings.from_environment()
    if not settings.broker_url:
        raise InputError(
            {variable("broker_url"): "Set it as for the web process. Without it, the app needs no worker."}
        )
    log_to_stderr()
    celery_app = make_manager(settings).handle  # type: ignore[attr-defined]
    Database.of(settings).open().close()  # A wrong address is better found now than at the first run.
    task.warm()
    say(f"The worker is ready for {jobs} at a time.")
    options = [f"--concurrency={jobs}", f"--hostname={os.getpid()}@%h", "--loglevel=WARNING"]
    celery_app.worker_main(
        ["--quiet", "worker", *options, "--without-gossip", "--without-mingle", "--without-heartbeat"]
    )
