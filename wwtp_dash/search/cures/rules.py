"""Cures that loosen a limit or a rule of practice."""

from collections.abc import Iterator
from typing import Any

from wwtp_dash.display import plain
from wwtp_dash.plant.rules import BINDING, Check
from wwtp_dash.quantities import QUANTITIES
from wwtp_dash.search.cures.patient import ALKALINITY, Cure, Patient, Remedy, rounded, words
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.cautions import INERT_NITROGEN
from wwtp_dash.study.layouts import ANY


def one_rule(patient: Patient) -> Iterator[Remedy]:
    """One input moves a rule in both seasons."""
    for field in dict.fromkeys(check.rule.field for check in _movable(patient) if check.margin < BINDING):
        yield from _relaxed(patient, {check.rule.key for check in patient.checks if check.rule.field == field})


def several_rules(patient: Patient) -> Iterator[Remedy]:
    laws = {check.rule.key for check in patient.checks if check.rule.is_law}
    yield from list(_relaxed(patient, laws)) or _relaxed(patient, {check.rule.key for check in _movable(patient)})


def _movable(patient: Patient) -> list[Check]:
    """The rules that are somebody's choice, and not the settler's physics or the water's chemistry."""
    chosen = ("limits.", "rules.")
    return [c for c in patient.checks if c.rule.field.startswith(chosen) and c.rule.field != ALKALINITY]


def _relaxed(patient: Patient, keys: set[str]) -> Iterator[Remedy]:
    """Loosen the rules in `keys` to the best that can be reached while the others hold."""
    u, broken = patient.breaking(keys) if keys else (patient.u, [])
    if not broken:
        return
    changes: dict[str, Any] = {}
    labels, reached = [], []
    margined = ", with the safety margin" * (patient.study.limits.margin > 0 and isinstance(patient.study, DesignStudy))
    worst = {check.rule.field: check for check in sorted(broken, key=lambda check: -check.margin)}
    broken = [check for check in broken if worst[check.rule.field] is check]
    for check in broken:
        rule = check.rule
        limit = rounded(check.value / (1 - patient.study.limits.margin * rule.is_law), up=rule.at_most)
        changes[rule.field] = limit
        key = rule.field.rpartition(".")[2]
        if patient.study.get(f"limits.removal.{key}") is not None:
            changes[f"limits.removal.{key}"] = None
        name = f"the {words(QUANTITIES[key])} limit" if rule.is_law else f"the rule “{rule.quantity.name}”"
        labels.append(f"{name} to {patient.text(rule.quantity, limit)}")
        subject = words(QUANTITIES.get(key if rule.is_law else rule.column, rule.quantity))
        reached.append(
            f"{subject} {'below' if rule.at_most else 'above'} {patient.display.text(rule.quantity, check.value)} "
            f"(limit {plain(patient.display.value(rule.quantity, check.limit))}{margined * rule.is_law})"
        )
    plant = "No process can" if patient.asked.layout == ANY else f"{patient.space.plant.layout.subject} cannot"
    sentence = f"{plant} get {' and '.join(reached)}{' at once' * (len(broken) > 1)}."
    if any(check.rule.column.startswith("real_N") for check in broken):
        inert = patient.text(QUANTITIES["N"], INERT_NITROGEN)
        sentence += f" That includes the {inert} or more of organic nitrogen that real effluents keep."
    told = 1 if all(check.rule.is_law for check in broken) else 4
    yield Remedy(Cure(f"Relax {' and '.join(labels)}", changes), sentence, told, u)
