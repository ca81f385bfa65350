"""The fronts of a run, with the shortlist marked on them."""

from collections.abc import Sequence

from wwtp_dash import decide
from wwtp_dash.display import Display
from wwtp_dash.export.content import Bullets, Chart, Section, Series, Text
from wwtp_dash.export.dossier import Dossier, Option
from wwtp_dash.export.plots import shortened
from wwtp_dash.palette import ACCENT
from wwtp_dash.quantities import MONEY, Design

MOST_FAINT = 400
REACH = 0.35  # How far beyond the edge other designs are drawn, as a share of its extent.


def charts(dossier: Dossier) -> list[Chart]:
    """The run's three projections, its own trade-off first."""
    return [chart(dossier, x, y) for x, y in decide.projections(dossier.objectives)]


def chart(dossier: Dossier, x: str, y: str) -> Chart:
    display, designs = dossier.display, dossier.designs
    on_edge = decide.edge(designs, x, y)
    edge = [designs[index] for index in on_edge]
    picks = [pick for pick in dossier.featured if None not in (pick.design.get(x), pick.design.get(y))]
    framed = edge + [pick.design for pick in picks]
    skipped = set(on_edge)
    others = _near([design for index, design in enumerate(designs) if index not in skipped], framed, (x, y))
    others = others[:: len(others) // MOST_FAINT + 1]
    (x_label, x_scale), (y_label, y_scale) = (axis(display, key, framed) for key in (x, y))

    def place(some: Sequence[Design]) -> tuple[list[float], list[float]]:
        return [display.value(x, d[x]) * x_scale for d in some], [display.value(y, d[y]) * y_scale for d in some]

    def hover(design: Design, title: str = "") -> str:
        keys = dict.fromkeys((x, y, "TC", "QI", "Va", "As", "h"))
        return "\n".join(
            [title, *(f"{display.name(key)}: {display.text(key, design.get(key))}" for key in keys)]
        ).strip()

    def marked(pick: Option) -> Series:
        return Series("", *place([pick.design]), "marked", pick.colour, [pick.letter], [hover(pick.design, pick.label)])

    series = [
        Series("Other designs", *place(others), "faint", hover=[hover(design) for design in others]),
        Series("Best trade-offs", *place(edge), "line+points", ACCENT, hover=[hover(design) for design in edge]),
        *map(marked, picks),
    ]
    title = f"{display.name(y)} against {_noun(display, x)}"
    searched = not dossier.objectives or {x, y} == set(dossier.objectives)
    note = "" if searched else "The run did not aim at this pair alone, so better trade-offs may exist."
    return Chart(title, x_label, y_label, [one for one in series if len(one.x)], note=note)


def headline(dossier: Dossier, x: str, y: str) -> str:
    """What lies between the two ends of a front, in one sentence."""
    display = dossier.display
    edge = [dossier.designs[index] for index in decide.edge(dossier.designs, x, y)]
    if not edge:
        return ""
    ends = {key: [display.text(key, design[key]) for design in (edge[0], edge[-1])] for key in (x, y)}
    if ends[x][0] == ends[x][1] and ends[y][0] == ends[y][1]:
        return f"The best {_noun(display, x)} found is {ends[x][0]}, with a {_noun(display, y)} of {ends[y][0]}"
    moves = "falls" if edge[-1][y] < edge[0][y] else "rises"
    return (
        f"{display.name(y)} {moves} from {ends[y][0]} to {ends[y][1]} "
        f"as {_noun(display, x)} rises from {ends[x][0]} to {ends[x][1]}"
    )


def sections(dossier: Dossier) -> list[Section]:
    if not dossier.designs:
        return []
    display = dossier.display
    (x, y), second, _ = decide.projections(dossier.objectives)
    first, *others = charts(dossier)
    reading = (
        "Each point is a plant that meets every limit and rule. "
        f"Along the line, {_noun(display, x)} and {_noun(display, y)} can only improve at each other's expense."
    )
    meanings = [f"{display.name(key)}. {display.quantity(key).explanation}" for key in (x, y)]
    key = Text("   ".join(shortened(pick.label, 40) for pick in dossier.featured), "muted")
    count = f"The search found {len(dossier.designs):,} design{'s' * (len(dossier.designs) != 1)}."
    drawn = "Letters mark the shortlist, and designs far from a line are left out of its chart."
    return [
        Section("The trade-off", [first, Text(reading), Bullets(meanings)], headline(dossier, x, y), "slides"),
        Section("The sizes", [*others, key], headline(dossier, *second), "slides"),
        Section("Trade-offs", [Text(f"{count} {reading} {drawn}"), first, *others, key], headline(dossier, x, y)),
    ]


def _noun(display: Display, key: str) -> str:
    name = display.name(key)
    return name[0].lower() + name[1:]


def axis(display: Display, key: str, designs: Sequence[Design]) -> tuple[str, float]:
    """An axis's label, and the factor on its numbers: money is in millions once it gets there."""
    label, unit = display.label(key), display.unit(key)
    if display.quantity(key).unit == MONEY and any(design[key] >= 1e6 for design in designs):
        return label.removesuffix(f"({unit})") + f"(M{' ' * (len(unit) > 1)}{unit})", 1e-6
    return label, 1.0


def _near(designs: Sequence[Design], framed: Sequence[Design], keys: Sequence[str]) -> list[Design]:
    """The feasible designs that can be drawn without squeezing `framed` into a corner."""
    near = [design for design in designs if framed and design.get("feasible")]
    for key in keys:
        values = [design[key] for design in framed] or [0.0]
        room = REACH * (max(values) - min(values) or abs(values[0]))
        near = [d for d in near if d.get(key) is not None and min(values) - room <= d[key] <= max(values) + room]
    return near
