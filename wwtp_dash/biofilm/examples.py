"""Paper E's two cases. The paper withholds the influent, so it is worked back from the paper's tables."""

from typing import Any

from wwtp_dash.study.examples import Example


def _case(name: str, summary: str, *, influent: dict[str, float], regular: dict[str, float], **search: Any) -> Example:
    return Example(
        summary,
        {
            "format": 1,
            "kind": "biofilm",
            "name": name,
            "influent": {**influent, "N": 6, "P": 0.8},
            "works": {"mbbr_volume": 5331, "tank_volume": 47_000, "settler_area": 1017, "settler_volume": 4143},
            "regular": {**regular, "settlers": 2},
            "search": search,
        },
    )


EXAMPLES = {
    "biofilm-a": _case(
        "Viscose and cellulose mill",
        "An existing biofilm works that doses nutrients: how little can it use? From a published study.",
        influent={"flow": 30_350, "COD": 1535, "inert_share": 0.235},
        regular={"dose_N": 2.14, "dose_P": 0.28, "R": 1.1, "Qw": 1082},
        floor=0.2,
    ),
    "biofilm-b": _case(
        "Cellulose mill",
        "The same biofilm works at a lower flow, with one settler shut.",
        influent={"flow": 18_200, "COD": 1830, "inert_share": 0.145},
        regular={"dose_N": 1.13, "dose_P": 0.24, "R": 0.8, "Qw": 636},
        floor=0.3,
        settlers=1,
    ),
}
