"""An influent series from a user's file: read, mended with notices, and turned into the model's inflow."""

from typing import Annotated

import numpy as np
from pydantic import Field

from wwtp_dash.compiled import Array
from wwtp_dash.display import plain
from wwtp_dash.errors import UserError
from wwtp_dash.plant.dynamics import Inflow
from wwtp_dash.study import Study, records
from wwtp_dash.study.fields import Part
from wwtp_dash.study.influent import COMPONENTS, characterise
from wwtp_dash.study.water import MAX_CONCENTRATION

MOST_ROWS = 40_000
MOST_DAYS = 731
MOST_FLOW = 50
"""As a multiple of the design flow. More than this is a wrong unit or the wrong plant."""

_FOLLOWS = {
    "COD": ("COD", "BOD", "TSS"),
    "BOD": ("BOD", "COD", "TSS"),
    "TSS": ("TSS", "COD", "BOD"),
    "TKN": ("TKN", "NH4", "COD", "BOD"),
    "NH4": ("NH4", "TKN", "COD", "BOD"),
}
"""Each analysis follows the first of these that the file has, in the study's proportion."""
_RANGES = {"flow": (0, 1e9), "temperature": (0, 45)} | dict.fromkeys((*_FOLLOWS, *COMPONENTS), (0, MAX_CONCENTRATION))
_GAP = 3.5
"""A step this many times the usual one is a gap."""

Column = Annotated[list[float], Field(min_length=2, max_length=MOST_ROWS)]


class Series(Part):
    """Rising `days` from zero, and whole columns in m³/d, g/m³ and °C. `notices` say what was assumed and mended."""

    name: str = Field(max_length=200)
    days: Column
    columns: dict[str, Column]
    notices: list[str] = Field(default_factory=list)

    def problem(self) -> str | None:
        """What is wrong with a series that did not come from `read_series`."""
        whole = all(
            key in _RANGES and len(x) == len(self.days) and _RANGES[key][0] <= min(x) and max(x) <= _RANGES[key][1]
            for key, x in self.columns.items()
        )
        timed = self.days[0] == 0 and self.days[-1] <= MOST_DAYS and np.diff(self.days).min() > 0
        return None if whole and timed else "This series is damaged. Upload its file again."


def read_series(data: bytes, name: str, study: Study) -> Series:
    """The series in a table with a time column. Raises `UserError`, which names the row where one is at fault."""
    reading = records.read_records(records.load(data))
    if reading.questions:
        raise UserError(
            " ".join(question.text for question in reading.questions)
            + " Make the file say so: one sheet, one column for each parameter, with its unit in the heading, as in "
            "“Flow (m3/d)”, and no thousands marks."
        )
    wanted = ("flow", "temperature", *(() if reading.components else _FOLLOWS))
    found = {key: one for key, one in reading.series.items() if key in wanted} | reading.components
    if not found:
        raise UserError(reading.why_empty())
    notices = list(reading.warnings)
    samples = {key: _samples(key, one, study, notices) for key, one in found.items()}
    times = np.unique(np.concatenate([when for when, _ in samples.values()]))
    if len(times) < 2:
        raise UserError("A series needs values at two times or more. Check the column of times.")
    if len(times) > MOST_ROWS:
        raise UserError(f"The series has {len(times):,} times, and the limit is {MOST_ROWS:,}. Shorten or average it.")
    if (length := times[-1] - times[0]) > MOST_DAYS:
        raise UserError(_too_long(length, next(iter(found.values()))))
    if any(len(when) < len(times) for when, _ in samples.values()):
        notices.append("Each missing value is filled in on a straight line between its neighbours in time.")
    columns = {key: np.interp(times, *sample) for key, sample in samples.items()}
    notices += _assumptions(columns, study)
    return Series(
        name=name[:200],
        days=(times - times[0]).round(7).tolist(),
        columns={key: [float(f"{x:.6g}") for x in column] for key, column in columns.items()},
        notices=list(dict.fromkeys(notices)),
    )


def _too_long(length: float, one: records.Series) -> str:
    assert one.times is not None
    first, last = (one.where(one.times == end(one.times)) for end in (np.nanmin, np.nanmax))
    return (
        f"The series covers {length:,.0f} days, from {first} to {last}, and the limit is {MOST_DAYS}. "
        "Correct those times, or keep only the period that matters."
    )


def _samples(key: str, one: records.Series, study: Study, notices: list[str]) -> tuple[Array, Array]:
    """One column's rising times and its values. What was mended is added to `notices`."""
    if one.times is None:
        raise UserError("No column of times was found. Add one with dates, or with a heading such as “Time (h)”.")
    low, high = _RANGES[key]
    if key == "flow":
        high = MOST_FLOW * study.influent.flow
    if (wild := (one.values < low) | (one.values > high)).any():
        allowed = f"over {MOST_FLOW} times the study's mean flow" if key == "flow" else f"outside {low} to {high:,}"
        raise UserError(f"“{one.source}” is {allowed} on {one.where(wild)}. Correct it, or state the column's unit.")
    dated, known = np.isfinite(one.times), np.isfinite(one.values)
    if (undated := known & ~dated).any():
        notices.append(f"The time cannot be read on {one.where(undated)}, which is left out.")
    rows = np.flatnonzero(dated)
    if not (known & dated).any():
        raise UserError(f"“{one.source}” has no value with a time that can be read. Check the column of times.")

    def where(chosen: Array) -> str:
        return one.where(np.isin(np.arange(len(dated)), chosen))

    seconds = (one.times * 86400).round()
    if (back := np.diff(seconds[rows]) < 0).any():
        notices.append(f"Time goes backwards on {where(rows[1:][back])}. The rows are sorted by time.")
    rows = rows[np.argsort(seconds[rows], kind="stable")]
    steps = np.diff(seconds[rows])
    if (steps == 0).any():
        notices.append(f"A time is repeated on {where(rows[1:][steps == 0])}. Rows of the same time are averaged.")
    if steps.any() and (gaps := steps > _GAP * np.median(steps[steps > 0])).any():
        notices.append(
            f"There is a gap in time before {where(rows[1:][gaps])}, of up to {plain(steps.max() / 3600)} h. "
            "It is bridged by a straight line."
        )
    when, group = np.unique(seconds[known & dated], return_inverse=True)
    return when / 86400, np.bincount(group, one.values[known & dated]) / np.bincount(group)


def _assumptions(columns: dict[str, Array], study: Study) -> list[str]:
    found = []
    if "flow" not in columns:
        found.append("The file has no flow, so the study's mean flow is used throughout.")
    elif not 0.5 <= (ratio := columns["flow"].mean() / study.influent.flow) <= 2:
        found.append(
            f"The mean flow is {plain(ratio, 2)} times the study's. Check its unit, and that it is this plant's."
        )
    if "temperature" not in columns:
        found.append("The file has no temperature, so the study's is used throughout.")
    if "S_S" in columns:
        return [*found, "The components enter the reactor as they are, without primary treatment."]
    leaders = {key: _leader(key, columns) for key in _FOLLOWS if key not in columns}
    for leader in dict.fromkeys(leaders.values()):
        keys = ", ".join(key for key in leaders if leaders[key] == leader)
        source = f"follows {leader} in the study's proportion" if leader else "is the study's load, diluted by the flow"
        found.append(f"What the file lacks ({keys}) {source}.")
    return found


def _leader(key: str, columns: dict[str, Array]) -> str | None:
    return next((other for other in _FOLLOWS[key] if other in columns), None)


def inflow_of(series: Series, study: Study) -> Inflow:
    """The series as it reaches the reactor. Analyses are of raw wastewater, and are split as the study's are."""
    water, raw, times = study.influent, study.feed().raw, np.array(series.days)
    columns = {key: np.array(column) for key, column in series.columns.items()}
    flow = columns.get("flow", np.full(len(times), water.flow))
    temperature = columns.get("temperature", np.full(len(times), water.temperature))
    if "S_S" in columns:
        loads = np.column_stack([flow * columns.get(key, 0.0) for key in COMPONENTS])
    elif not columns.keys() & _FOLLOWS:
        loads = np.tile(water.flow * np.array(list(study.feed().components.values())), (len(times), 1))
    else:
        # The split is proportional, so it serves loads as well as concentrations, and a flow of zero does no harm.
        analyses = {key: np.full(len(times), water.flow * raw[key]) for key in _FOLLOWS}
        for key in _FOLLOWS:
            if leader := _leader(key, columns):
                analyses[key] = flow * columns[leader] * (1 if leader == key else raw[key] / max(raw[leader], 1e-9))
        loads = np.array(
            [_split(dict(zip(analyses, row, strict=True)), study) for row in zip(*analyses.values(), strict=True)]
        )
        loads[:, COMPONENTS.index("S_ALK")] = flow * study.feed().components["S_ALK"]
    return Inflow(times, flow, np.maximum(loads, 0), temperature)


def _split(analyses: dict[str, float], study: Study) -> list[float]:
    water = study.influent.model_copy(update={**analyses, "components": None})
    return list(characterise(water, study.primary, study.kinetics).components.values())
