"""Why one process is cheaper than another, from the cost items of their cheapest plants."""

from wwtp_dash.decide.steps import TIE
from wwtp_dash.decide.words import listed, lowered, percent
from wwtp_dash.display import Display, plain
from wwtp_dash.plant.costs import ITEMS
from wwtp_dash.quantities import Design
from wwtp_dash.study.layouts import Process

_FOLLOWERS = ("staff", "upkeep", "renewal")  # These are shares of the other items, and so explain nothing.
_MINOR = 0.15  # An item that differs by less than this share of the largest difference goes unsaid.
_SIZES = {"tank": ("Va", "a {} reactor"), "settler": ("As", "{} settlers")}
_AMOUNTS = {"chemicals": {"iron": "iron", "acid": "acetic acid"}, "disposal": {"cake": "sludge"}}


def is_tie(winner: Design, other: Design) -> bool:
    return other["TC"] <= (1 + TIE) * winner["TC"]


def why_it_wins(winner: Design, other: Design, display: Display, *, causes: bool = True) -> str:
    """The gap between two plants, with what the cheaper pays more for and what it saves on."""
    gap, rival = other["TC"] - winner["TC"], lowered(Process.of(other).name)
    said = f"{Process.of(winner).name} costs {display.text('TC', gap)} less than {rival}"
    if causes and (why := _causes(winner, other, display)):
        said += f": it {why}"
    return f"{said}." + " The estimate cannot tell them apart." * is_tie(winner, other)


def yearly(daily: float, display: Display) -> str:
    """A mass in kg/d as tonnes a year, or in US units as short tons."""
    per_ton, unit = (2000, "tons") if display.units == "us" else (1000, "t")
    return f"{plain(365 * display.value('sludge', daily) / per_ton, 2)} {unit}"


def _causes(winner: Design, other: Design, display: Display) -> str:
    """The item that costs most extra, and the two that save most. If those do not tip it, the rest do."""
    extra = {key: winner["costs"].get(key, 0.0) - other["costs"].get(key, 0.0) for key in ITEMS}
    extra = {key: cost for key, cost in extra.items() if key not in _FOLLOWERS}
    least = _MINOR * max(map(abs, extra.values()))
    ranked = sorted((key for key, cost in extra.items() if abs(cost) > least), key=extra.__getitem__)
    dearer, cheaper = [key for key in ranked[-1:] if extra[key] > 0], [key for key in ranked[:2] if extra[key] < 0]
    costs, savings = ([_phrase(key, extra[key], winner, other, display) for key in side] for side in (dearer, cheaper))
    if len(savings) == 2 and savings[0].split()[0] == savings[1].split()[0]:
        savings[1] = savings[1].partition(" ")[2]
    said = ", but ".join(listed(side) for side in (costs, savings) if side)
    if sum(extra[key] for key in dearer + cheaper) > 0:
        said += f", {'and' if savings else 'but'} saves the rest on smaller items"
    return said


def _phrase(item: str, extra: float, winner: Design, other: Design, display: Display) -> str:
    """In the thing that is built or used where that moves with the cost, and otherwise in money alone."""
    dearer, money = extra > 0, display.text("TC", abs(extra), 2)
    price = f"({'+' if dearer else '−'}{money})"

    def change(key: str) -> float:
        """How far a quantity moves in the direction of the cost."""
        return (winner.get(key, 0.0) - other.get(key, 0.0)) * (1 if dearer else -1)

    if item == "filter" and change("filter") > 0:
        return f"needs {'a' if dearer else 'no'} filter {price}"
    if item in _SIZES and change(key := _SIZES[item][0]) > 0.005 * other[key]:
        size = f"{percent(change(key) / other[key])} {'larger' if dearer else 'smaller'}"
        words = _SIZES[item][1].format(size)
        return f"needs {'an' + words[1:] if words.startswith(('a 8', 'a 11 ', 'a 18 ')) else words} {price}"
    if item == "aeration" and change("aeration_energy") > 0:
        share = percent(change("aeration_energy") / other["aeration_energy"])
        return f"uses {share} {'more' if dearer else 'less'} energy for air {price}"
    amounts = {name: change(key) for key, name in _AMOUNTS.get(item, {}).items() if change(key) > 0}
    if amounts:
        main = [(name, daily) for name, daily in amounts.items() if daily > _MINOR * max(amounts.values())]
        masses = listed([f"{yearly(daily, display)} {'more' if dearer else 'of'} {name}" for name, daily in main])
        verb = "saves" if not dearer else "makes" if item == "disposal" else "uses"
        return f"{verb} {masses} a year {price}"
    return f"spends {money} {'more' if dearer else 'less'} on {ITEMS[item].name.lower()}"
