"""The project file: a study with its runs, picks and notes, which imports whole on another machine.

It is a ZIP archive, for the checksum and the size, that holds one JSON document. docs/storage.md describes it.
"""

import io
import zipfile
import zlib
from collections.abc import Sequence
from itertools import chain
from typing import Annotated, Any, Literal, Self

import pydantic_core
from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, ValidationError, model_validator

from wwtp_dash import __version__
from wwtp_dash.catalog import parse_any
from wwtp_dash.errors import InputError, UserError
from wwtp_dash.quantities import QUANTITIES
from wwtp_dash.runs.records import Json, Run, SavedStudy
from wwtp_dash.runs.store import Store
from wwtp_dash.runs.store.picks import MAX_NAME, MAX_NOTE, MAX_PICKS
from wwtp_dash.runs.store.runs import MAX_TITLE
from wwtp_dash.runs.tables import encode, now
from wwtp_dash.study import BaseStudy, Study

EXTENSION = ".wwtp"
FORMAT = 1
MEMBER = "project.json"
MAX_UNPACKED_BYTES = 200_000_000
MAX_RUNS = 1000

_ESSENTIAL = ("Va", "As", "SRT", "r", "DO", "h", "GS", "TC", "QI", "feasible", "margins", "costs")
_UNCHANGED = "Nothing was imported."


def _numbers_are_numbers(design: Json) -> Json:
    for key, value in design.items():
        if key in QUANTITIES and isinstance(value, str | list | dict):
            raise ValueError(f"{key} is not a number")
        if key in ("margins", "costs", "balances") and not isinstance(value, dict | None):
            raise ValueError(f"{key} is not a table")
    return design


_Design = Annotated[Json, AfterValidator(_numbers_are_numbers)]
_Moment = Annotated[AwareDatetime, Field(gt=0, lt=10**10)]  # From 1970 to 2286, which both databases hold.


class _Packed(BaseModel):
    model_config = ConfigDict(frozen=True)


class PackedRun(_Packed):
    """A run that has ended. `parent` counts the file's runs from 0; `study` is given where it is not the file's."""

    kind: str = Field(pattern=r"^\w{1,50}$")
    request: Json
    designs: list[_Design] = []
    result: Json = {}
    columns: dict[str, list[Any]] = {}
    title: str = Field("", max_length=MAX_TITLE)
    parent: int | None = Field(None, ge=0)
    study: Json | None = None
    status: Literal["done", "cancelled", "interrupted", "failed"] = "done"
    progress: float = Field(1.0, ge=0, le=1)
    message: str = ""
    app_version: str = Field(__version__, max_length=50)
    created: _Moment = Field(default_factory=now)
    started: _Moment | None = None
    finished: _Moment | None = None


class PackedPick(_Packed):
    """Design number `index` of the file's run number `run`, or a `design` of its own."""

    run: int | None = Field(None, ge=0)
    index: int | None = Field(None, ge=0)
    design: _Design | None = None
    slot: int | None = Field(None, ge=0, lt=MAX_PICKS)
    name: str = Field("", max_length=MAX_NAME)
    note: str = Field("", max_length=MAX_NOTE)
    recommended: bool = False


class _Project(_Packed):
    format: Literal[1]
    app_version: str = __version__
    study: Json
    runs: list[PackedRun] = Field([], max_length=MAX_RUNS)
    picks: list[PackedPick] = Field([], max_length=MAX_PICKS)
    states: Json = Field({}, max_length=100)

    @model_validator(mode="after")
    def _references_hold(self) -> Self:
        if any(run.parent is not None and run.parent >= number for number, run in enumerate(self.runs)):
            raise ValueError("a run builds on one that the file lacks")
        for pick in self.picks:
            if pick.run is not None and pick.run >= len(self.runs):
                raise ValueError("a pick is from a run that the file lacks")
            if pick.index is None and pick.design is None:
                raise ValueError("a pick has no design")
            if pick.index is not None and (pick.run is None or pick.index >= len(self.runs[pick.run].designs)):
                raise ValueError("a pick is of a design that its run lacks")
        return self


def pack(
    study: BaseStudy, runs: Sequence[PackedRun] = (), picks: Sequence[PackedPick] = (), states: Json | None = None
) -> bytes:
    """The bytes of a project file. One that could not be imported again is refused here, while the work is at hand."""
    cure = "Delete the runs that you no longer need."
    if len(runs) > MAX_RUNS:
        raise UserError(f"A project file holds at most {MAX_RUNS:,} runs. {cure}")
    content = encode(
        _Project(format=1, study=study.document(), runs=list(runs), picks=list(picks), states=states or {}).model_dump()
    )
    if len(content) > MAX_UNPACKED_BYTES:
        raise UserError(f"This project holds more than the {MAX_UNPACKED_BYTES // 10**6} MB that one file can. {cure}")
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(MEMBER, content)
    return file.getvalue()


def export_project(store: Store, study_id: str) -> bytes:
    """A study as it stands at one moment. It names no user, and holds no share or link."""
    with store.together(write=False) as snapshot:
        saved = snapshot.study(study_id)
        runs = snapshot.runs(study_id)[::-1]
        numbers: dict[str | None, int] = {run.id: number for number, run in enumerate(runs)}
        packed_runs = [_packed_run(snapshot, saved, run, numbers.get(run.parent_id)) for run in runs]
        picks = [PackedPick(run=numbers.get(pick.run_id), **vars(pick)) for pick in snapshot.picks(study_id)]
        states = snapshot.states(study_id)
    return pack(saved.study, packed_runs, picks, states)


_HISTORY = ("status", "progress", "message", "app_version", "created", "started", "finished")


def _packed_run(store: Store, saved: SavedStudy, run: Run, parent: int | None) -> PackedRun:
    output, document = store.stored_output(run.id), run.document
    history = {name: getattr(run, name) for name in _HISTORY}
    if run.active:
        history |= {"status": "interrupted", "message": "It had not finished when the project was exported."}
    return PackedRun(
        kind=run.kind,
        request=run.request,
        designs=list(output.designs),
        result=output.result,
        columns=output.columns,
        title=run.title,
        parent=parent,
        study=None if document == saved.document else document,
        **history,
    )


def is_project(data: bytes) -> bool:
    """Whether a file is meant as a project file, and not as a study's JSON."""
    return data.startswith(b"PK")


def import_project(store: Store, data: bytes) -> SavedStudy:
    """Add the file's study to the store as a new one: all of it or, with a UserError, nothing."""
    project = _unpack(data)
    try:
        study = parse_any(project.study)
        inputs = [study if run.study is None else parse_any(run.study) for run in project.runs]
    except InputError as error:
        raise UserError(f"The study in this project file cannot be used. {error} {_UNCHANGED}") from None
    _require_whole_designs(project, study)
    with store.together() as target:
        saved = target.create_study(study)
        ids: dict[int | None, str] = {}
        for number, (run, its_study) in enumerate(zip(project.runs, inputs, strict=True)):
            history = {name: getattr(run, name) for name in _HISTORY}
            history |= {"started": run.started or run.created, "finished": run.finished or run.created}
            content = (run.kind, run.request, run.designs, run.result, run.title, ids.get(run.parent))
            ids[number] = target.add_run(saved.id, *content, columns=run.columns, study=its_study, history=history).id
        for pick in project.picks:
            place = (ids.get(pick.run), pick.index, pick.design)
            added = target.add_pick(saved.id, *place, pick.name, pick.note, slot=pick.slot)
            target.update_pick(added.id, recommended=pick.recommended)
        for key, value in project.states.items():
            target.set_state(saved.id, key, value)
    return saved


def _require_whole_designs(project: _Project, study: BaseStudy) -> None:
    """Pages count on these keys, so a file that was edited by hand must not get past without them."""
    if isinstance(study, Study):
        searched = (design for run in project.runs if run.kind == "optimize" for design in run.designs)
        for design in chain(searched, (pick.design for pick in project.picks if pick.design is not None)):
            if lacking := [key for key in _ESSENTIAL if key not in design]:
                raise _damaged(f"a design has no {lacking[0]}")


def _damaged(fault: str) -> UserError:
    return UserError(f"This project file is damaged ({fault}). Ask for a new copy. {_UNCHANGED}")


def _unpack(data: bytes) -> _Project:
    try:
        document = pydantic_core.from_json(_member(data), allow_inf_nan=False)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError, OSError):
        raise UserError(f"This is not a project file, or it is damaged. Ask for a new copy. {_UNCHANGED}") from None
    version = document.get("format") if isinstance(document, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise UserError(
            f"This project file has format {version}, from a newer wwtp-dash; this one reads up to format {FORMAT}. "
            f"Upgrade wwtp-dash to open it. {_UNCHANGED}"
        )
    try:
        return _Project.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        fault = " ".join([".".join(map(str, first["loc"]))[:100], first["msg"].removeprefix("Value error, ")]).strip()
        raise _damaged(fault) from None


def _member(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        member = archive.getinfo(MEMBER)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        if member.file_size > MAX_UNPACKED_BYTES:
            raise UserError(f"This project unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB. {_UNCHANGED}")
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # A size here keeps a false header from filling the memory.
