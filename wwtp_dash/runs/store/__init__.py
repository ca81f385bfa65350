"""The store as one visitor may use it. Pages, jobs and downloads reach saved work through this and nothing else."""

from pathlib import Path
from typing import Self

from wwtp_dash.runs.database import Database
from wwtp_dash.runs.records import LAPTOP_USER
from wwtp_dash.runs.store.picks import Picks
from wwtp_dash.runs.store.sharing import Sharing
from wwtp_dash.settings import Settings

__all__ = ["Store"]


class Store(Picks, Sharing):
    """Studies, runs, picks and sharing. Each method is one transaction, and asks `Scope` what the visitor may do."""

    @classmethod
    def open(cls, home: Path) -> Self:
        """The store in the data folder `home`, as the user of a laptop sees it."""
        settings = Settings(home=home)
        return cls(Database.of(settings).open(), LAPTOP_USER, settings)
