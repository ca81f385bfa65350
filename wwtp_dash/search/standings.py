"""How each process came out of a search of several, as the JSON data that is stored with the run."""

from dataclasses import replace

from wwtp_dash.display import Display
from wwtp_dash.quantities import Json
from wwtp_dash.search.entrant import Entrant
from wwtp_dash.search.processes import Tournament

KEPT = "It has designs that no other process beats."


def standings(tournament: Tournament) -> list[Json]:
    """A record for each process that was looked at, the cheapest first.

    `status` is kept (it is on a joint front), dropped or infeasible, and `why` says so in a sentence. `cheapest` is a
    design, and `edges` has the scores along the process's own front, for each pair of objectives as in "TC,QI".
    """
    records = [_record(tournament, entrant, len(u) > 0) for entrant, u in tournament.on_fronts().items()]
    return sorted(records, key=by_cost)


def by_cost(record: Json) -> float:
    return record["cheapest"]["TC"] if record["cheapest"] else float("inf")


def _record(tournament: Tournament, entrant: Entrant, kept: bool) -> Json:
    cheapest = entrant.space.designs(entrant.front(["TC"])[0])
    if not cheapest:
        status, why = "infeasible", _obstacle(entrant)
    elif kept:
        status, why = "kept", KEPT
    elif entrant in tournament.contenders:
        status, why = "dropped", "Dropped on a closer look: for each of its designs, another process has a better one."
    else:
        status, why = "dropped", "Dropped after a first look: another process is clearly better in every objective."
    edges = {}
    for pair in (keys for keys in tournament.question.fronts if len(keys) == 2 and cheapest):
        if pair in entrant.edges or pair in entrant.polished:
            rows = entrant.points.front(pair)
            edges[",".join(pair)] = [[float(entrant.points.values[key][row]) for key in pair] for row in rows]
    return {
        **entrant.process._asdict(),
        "status": status,
        "cheapest": next(iter(cheapest), None),
        "why": why,
        "edges": edges,
    }


def _obstacle(entrant: Entrant) -> str:
    """The rule that its nearest design breaks most."""
    batch = entrant.space.solve(entrant.u[[entrant.points.violation.argmin()]]).batch
    if not batch.converged[0]:
        return str(batch.designs()[0]["problem"])
    worst = min(batch.checks(0), key=lambda check: check.margin)
    study = entrant.space.plant.study
    law = worst.limit / (1 - study.limits.margin)
    if worst.rule.is_law and worst.value > law:  # A client knows the law's limit, and not the one with the margin.
        worst = replace(worst, limit=law, margin=1 - worst.value / law)
    margined = worst.rule.is_law and worst.limit < law
    return f"{worst.describe(Display.of(study))}{' with the margin' * margined}."
