"""The rules of the `design` basis."""

from dataclasses import replace

from wwtp_dash.plant import a131
from wwtp_dash.plant.rules import Rule, blanket_rules, law_rules, practice_rules
from wwtp_dash.quantities import QUANTITIES, Quantity
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.cautions import limits_nitrogen, nitrogen_out_of_reach
from wwtp_dash.study.influent import Feed
from wwtp_dash.study.layouts import ANAEROBIC, LAYOUTS

_REACTOR_SOLIDS = Quantity(
    "atv_return", "Reactor solids (A 131)", "g/m³", "The most that the return sludge can keep up at peak flow."
)
_RETURN_SOLIDS = Quantity("TSSr_max", "Return solids (A 131)", "g/m³", "The thickest sludge that scrapers draw off.")
_AERATED_AGE = Quantity("aerated_age", "Aerated sludge age (A 131)", "d", "Keeps the nitrifiers through peaks of load.")
_LEAST_AGE = replace(_AERATED_AGE, explanation="Sludge that gets less air forms poor flocs.")
_STABILISING = Quantity("stabilisation", "Sludge age for stabilised sludge", "d", "Younger sludge putrefies.")
_LEAST_IRON = Quantity(
    "metal_min", "Iron dose (A 131)", "g/m³", "A floor under the dose, since the model flatters biological removal."
)
_REAL_NITROGEN = replace(
    QUANTITIES["N"],
    name="Total nitrogen in practice",
    explanation="Real effluents hold dissolved organic nitrogen that no tank removes, and that the model lacks.",
)


def rules_of(study: DesignStudy, feed: Feed, load: float) -> tuple[Rule, ...]:
    """The law's limits and the alkalinity in both seasons, then design practice. `load` is the reactor's BOD (kg/d)."""
    layout, settler, cold = LAYOUTS[study.layout], study.settler, study.influent.temperature
    found = [*law_rules(study), *practice_rules(study, {"alkalinity_min": "alkalinity"})]
    if nitrogen_out_of_reach(study):
        found = [replace(rule, quantity=_REAL_NITROGEN, column="real_N") if rule.key == "N" else rule for rule in found]
    if len(study.influent.temperatures) > 1:
        found += [_in_summer(rule) for rule in found]

    columns = {"MLSS_min": "MLSS", "diameter_max": "settler_diameter", "land_max": "footprint"}
    if not layout.aerated.all():
        columns["unaerated_max"] = "unaerated"
    if settler.model != "de":
        columns |= {"overflow_max": "overflow", "sludge_loading_max": "sludge_loading", "depth_max": "h"}
        found.append(Rule(_REACTOR_SOLIDS, "MLSS", a131.most_reactor_solids(settler), True, "settler.DSVI"))
    found += [*practice_rules(study, columns), *blanket_rules(study)]
    found.append(Rule(_RETURN_SOLIDS, "TSSr", a131.thickest_return(settler), True, "settler.DSVI"))

    if limits_nitrogen(study):
        age = a131.aerated_age(study.rules.nitrification_safety or a131.safety_factor(load), cold)
        found.append(Rule(_AERATED_AGE, "aerated_age", age, False, "influent.temperature"))
    elif not layout.aerated.all():  # Or a search would build unaerated zones only to starve the nitrifiers.
        found.append(Rule(_LEAST_AGE, "aerated_age", a131.LEAST_AGE, False, "layout"))
    if study.sludge_treatment() == "stabilised":
        found.append(Rule(_STABILISING, "SRT", a131.stabilising_age(cold), False, "sludge.treatment"))
    if (limit := study.effluent_limits(margin=False).get("P")) and layout.has(ANAEROBIC):
        dose = a131.least_iron(feed.settled["TP"], limit, feed.settled["BOD"])
        found += [Rule(_LEAST_IRON, "metal", dose, False, "influent.TP")] * (dose > 1e-3)
    return tuple(found)


def _in_summer(rule: Rule) -> Rule:
    quantity = replace(rule.quantity, key=f"{rule.key}_warm", name=f"{rule.quantity.name}, warm season")
    return replace(rule, quantity=quantity, column=f"{rule.column}_warm")
