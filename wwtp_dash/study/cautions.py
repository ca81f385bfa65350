"""What a reader should know before trusting a study's results."""

from wwtp_dash.display import plain
from wwtp_dash.study.schema import Study

NOT_COVERED = (
    "Phosphorus, pathogens, micropollutants and pH are not modelled.",
    "Designs are sized for a steady design load. Daily peaks and storms need a separate stress test.",
    "Costs cover the biological stage alone: no land, pretreatment, primary settler, buildings or staff.",
    "The biology uses usual constants, not ones calibrated on this wastewater.",
)

_NITROGEN_LIMITS = ("N", "NH4", "inorganic_N")


def limits_nitrogen(study: Study) -> bool:
    """Whether the law asks for nitrification."""
    return any(key in _NITROGEN_LIMITS for key in study.effluent_limits())


def warnings(study: Study) -> dict[str, str]:
    """Doubts about valid inputs, by the field concerned."""
    water, feed, found = study.influent, study.feed(), {}
    if not study.effluent_limits():
        found["limits"] = "No effluent limit is set, so only design practice holds the plant back."
    if limits_nitrogen(study) and water.TKN is None and water.components is None:
        found["influent.TKN"] = (
            "Nitrogen is limited but no TKN is given. The estimate is 5 % of the COD; real sewage is nearer 9 %, "
            "which needs a larger plant."
        )
    if study.limits.P is not None:
        found["limits.P"] = "Phosphorus is not modelled. Meeting this limit needs a treatment that is not costed here."
    if water.BOD is not None and not 0.25 <= (ratio := feed.raw["BOD"] / feed.raw["COD"]) <= 0.7:
        found["influent.BOD"] = f"BOD is {plain(100 * ratio, 2)} % of the COD. Town sewage is usually at 40 to 55 %."
    if (factor := water.peak_flow * 24 / water.flow) > 8:
        found["influent.peak_flow"] = f"The peak is {plain(factor)} times the mean flow. Check its unit."
    if not 8 <= water.temperature <= 30:
        found["influent.temperature"] = "The temperature corrections are unreliable below 8 °C and above 30 °C."
    return found


def price_note(study: Study) -> str:
    """The sentence that goes wherever a cost is shown."""
    costs = study.costs
    terms = getattr(costs, costs.model)
    own = terms != type(terms)() or any(study.is_set(f"costs.{key}") for key in ("energy_price", "disposal_price"))
    note = "Costs use the study's own prices where set, and otherwise" if own else "Costs use"
    note += " Portuguese prices from about 2005"
    if costs.price_index != 1:
        note += f", with a price index of {plain(costs.price_index, 4)}"
    return note + (", in the papers' own formula, which overprices air." if costs.model == "published" else ".")
