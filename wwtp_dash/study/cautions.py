"""What a reader should know before trusting a study's results."""

from wwtp_dash.display import Display, plain
from wwtp_dash.study.base import BaseStudy
from wwtp_dash.study.design import DesignStudy
from wwtp_dash.study.design.observed import Change
from wwtp_dash.study.design.prices import ESTIMATE_CLASS, ESTIMATE_RANGE, PRICE_YEAR, usual_prices
from wwtp_dash.study.influent import composites
from wwtp_dash.study.schema import Study

NOT_COVERED = (
    "Phosphorus, pathogens, micropollutants and pH are not modelled.",
    "Designs are sized for a steady design load. Daily peaks and storms need a separate stress test.",
    "Costs cover the biological stage alone: no land, pretreatment, primary settler, buildings or staff.",
    "The biology uses usual constants, not ones calibrated on this wastewater.",
)

LEFT_OUT = "land, tax, sewers, the outfall, storm tanks, odour control and hard ground"
"""Of the whole plant's costs."""

_NOT_IN_THE_DESIGN = (
    "Pathogens, micropollutants and pH are not modelled.",
    "Real effluents hold more dissolved organic nitrogen than the model's, so a total under 3 g/m³ is hopeful.",
    "Designs are sized for a steady design load in two seasons, with A 131's allowances for peaks. Storms need a "
    "separate stress test.",
    f"Costs are an early estimate, good to a factor of two. They leave out {LEFT_OUT}.",
    "Greenhouse gases use the IPCC's factors, which ignore the design. They leave out what becomes of the sludge.",
    NOT_COVERED[-1],
)

LOWEST_PHOSPHORUS = 0.3
"""A limit (g/m³) under this is more than dosing into the tanks can promise."""
LOWEST_NITROGEN = 3.0
"""At a limit (g/m³) of this or less, the organic nitrogen that the model lacks could decide."""
INERT_NITROGEN = 1.0
"""The least organic nitrogen (g/m³) that a real effluent keeps."""
PRICED_FLOWS = (2000, 100_000)
"""The mean flows (m³/d) that the whole plant's cost curves are meant for."""

_NITROGEN_LIMITS = ("N", "NH4", "inorganic_N")


def not_covered(study: Study) -> tuple[str, ...]:
    """What the study's basis leaves out."""
    if changes := calibrated(study):
        names = "; ".join(study.field(change.path).name for change in changes)
        return (*_NOT_IN_THE_DESIGN[:-1], f"Only these were calibrated on the plant's records: {names}.")
    return _NOT_IN_THE_DESIGN if isinstance(study, DesignStudy) else NOT_COVERED


def calibrated(study: BaseStudy) -> list[Change]:
    """The inputs that still have the value which a calibration gave them."""
    return [change for change in study.get("observed.calibrated") or () if study.get(change.path) == change.after]


def limits_nitrogen(study: Study) -> bool:
    """Whether the law asks for nitrification."""
    return any(key in _NITROGEN_LIMITS for key in study.effluent_limits())


def nitrogen_out_of_reach(study: Study) -> bool:
    """Whether a real effluent's organic nitrogen alone would break its limit, which the model might yet meet."""
    limits = study.effluent_limits()
    return "N" in limits and limits["N"] <= INERT_NITROGEN


def warnings(study: Study) -> dict[str, str]:
    """Doubts about valid inputs, by the field concerned."""
    water, feed, found = study.influent, study.feed(), {}
    if not study.effluent_limits():
        found["limits"] = "No effluent limit is set, so only design practice holds the plant back."
    found |= _design_warnings(study) if isinstance(study, DesignStudy) else _stage_warnings(study)
    if water.BOD is not None and not 0.25 <= (ratio := feed.raw["BOD"] / feed.raw["COD"]) <= 0.7:
        found["influent.BOD"] = f"BOD is {plain(100 * ratio, 2)} % of the COD. Town sewage is usually at 40 to 55 %."
    if (factor := water.peak_flow * 24 / water.flow) > 8:
        found["influent.peak_flow"] = f"The peak is {plain(factor)} times the mean flow. Check its unit."
    for key, temperature in zip(("temperature", "warm_temperature"), water.temperatures, strict=False):
        if not 8 <= temperature <= 30:
            found[f"influent.{key}"] = "The temperature corrections are unreliable below 8 °C and above 30 °C."
    return found


def _stage_warnings(study: Study) -> dict[str, str]:
    water, feed, found = study.influent, study.feed(), {}
    if limits_nitrogen(study) and water.TKN is None and water.components is None:
        found["influent.TKN"] = (
            "Nitrogen is limited but no TKN is given. The estimate is 5 % of the COD; real sewage is nearer 9 %, "
            "which needs a larger plant."
        )
    if study.limits.P is not None:
        found["limits.P"] = "Phosphorus is not modelled. Meeting this limit needs a treatment that is not costed here."
    entered, modelled = feed.settled["TSS"], composites(feed.components, study.kinetics)["TSS"]
    if study.basis == "practice" and abs(modelled - entered) > max(0.01 * entered, 0.5):
        gap = (
            f" ({plain(abs(100 * modelled / entered - 100), 2)} % {'more' if modelled > entered else 'less'})"
            if entered
            else ""
        )
        found["basis"] = (
            f"The practice basis works the solids out from the COD: it models {plain(modelled)} g/m³ at the reactor, "
            f"where the entered value gives {plain(entered)}{gap}. A copy on the design basis keeps them as entered."
        )
    return found


def _low_nitrogen(study: DesignStudy) -> str:
    limits = study.effluent_limits()
    low, inert = (Display.of(study).text("N", value, chosen=True) for value in (LOWEST_NITROGEN, INERT_NITROGEN))
    said = f"Few plants keep total nitrogen under {low}. Real effluents hold {inert} or more of organic nitrogen"
    if nitrogen_out_of_reach(study):
        return f"{said}, so no design can meet this limit."
    advice = f" To allow for that, also limit inorganic nitrogen, to {inert} less." * ("inorganic_N" not in limits)
    return f"{said}, and the model can leave less, so it flatters such designs.{advice}"


def _design_warnings(study: DesignStudy) -> dict[str, str]:
    water, limits, found = study.influent, study.effluent_limits(margin=False), {}
    if limits.get("P", LOWEST_PHOSPHORUS) < LOWEST_PHOSPHORUS:
        found["limits.P"] = (
            f"A phosphorus limit under {LOWEST_PHOSPHORUS} g/m³ is more than dosing into the tanks can promise. "
            "It usually takes a second dosing stage, which is not modelled or priced."
        )
    if "N" in limits and limits["N"] <= LOWEST_NITROGEN:
        found["limits.N"] = _low_nitrogen(study)
    for key, name, limited in (("TKN", "Nitrogen", limits_nitrogen(study)), ("TP", "Phosphorus", "P" in limits)):
        if limited and getattr(water, key) is None:
            found[f"influent.{key}"] = f"{name} is limited but no {key} is given, so the design rests on an estimate."
    if not PRICED_FLOWS[0] <= water.flow <= PRICED_FLOWS[1]:
        low, high = (Display.of(study).text(study.field("influent.flow"), x, chosen=True) for x in PRICED_FLOWS)
        found["influent.flow"] = f"The cost curves are meant for {low} to {high}, so these costs are extrapolated."
    if not 50 <= study.settler.DSVI <= 200:
        found["settler.DSVI"] = "A 131's settler is meant for a sludge volume index of 50 to 200 mL/g."
    treatment = study.sludge_treatment()
    if treatment == "stabilised" and study.settles_first:
        found["sludge.treatment"] = "A long sludge age does not stabilise primary sludge, which is hauled away raw."
    if treatment == "digested" and not study.settles_first:
        found["sludge.treatment"] = "Waste sludge alone gives little gas. A digester usually has a primary settler."
    if study.currency not in ("€", "EUR") and study.costs.exchange_rate == study.costs.price_index == 1:
        found["costs.currency"] = "The usual prices are still in euros. Choose a country, or give an exchange rate."
    return found


def price_note(study: Study, total: float | None = None) -> str:
    """What goes wherever a cost is shown. Beside one whole plant's `total` cost, it gives the range of that."""
    costs = study.costs
    terms, rate = getattr(costs, costs.model), getattr(costs, "exchange_rate", 1)
    whole = isinstance(study, DesignStudy)
    usual = type(terms)(**usual_prices(rate)["whole"] if whole else {})
    own = terms != usual or any(study.is_set(f"costs.{key}") for key, _ in costs if key.endswith("_price"))
    note = "Costs use the study's own prices where set, and otherwise" if own else "Costs use"
    note += f" European prices of {PRICE_YEAR} for the whole plant" if whole else " Portuguese prices from about 2005"
    if rate != 1:
        note += f", at {plain(rate, 4)} {study.currency} to the euro"
    if costs.price_index != 1:
        note += f", with a {study.field('costs.price_index').name.lower()} of {plain(costs.price_index, 4)}"
    if not whole:
        return note + (", in the papers' own formula, which overprices air." if costs.model == "published" else ".")
    if total is None:
        low, high = (plain(100 * abs(end - 1)) for end in ESTIMATE_RANGE)
        return f"{note}. Totals are class {ESTIMATE_CLASS} estimates, −{low} to +{high} %."
    caveat = estimate_note(study, total, dated=False)
    return f"{note}. {caveat} Differences between designs are surer, since they share their errors."


def price_level(study: Study) -> str:
    """Words for the end of a sentence with a cost in it: "at prices of 2025"."""
    year = PRICE_YEAR if isinstance(study, DesignStudy) else "about 2005"
    return f"at prices of {year}" + f" times {plain(study.costs.price_index, 4)}" * (study.costs.price_index != 1)


def likely_text(display: Display, key: str, total: float) -> str:
    """What a whole plant's `total` of the quantity `key` may turn out as, to two digits: "13 M€ to 51 M€"."""
    return " to ".join(display.text(key, float(f"{end * total:.2g}"), 2) for end in ESTIMATE_RANGE)


def estimate_note(study: Study, total: float, *, dated: bool = True) -> str:
    """The sentences that go beside a whole plant's total cost: its class, range and year, and what it leaves out."""
    estimate = f"The cost is a class {ESTIMATE_CLASS} estimate" + f" {price_level(study)}" * dated
    return f"{estimate}: it may turn out from {likely_text(Display.of(study), 'TC', total)}. It leaves out {LEFT_OUT}."
