"""Numbers as papers A to D print them."""

from typing import NamedTuple


class Published(NamedTuple):
    """A design: m³, m², m, m³/d of air, and M€ without and with biosolids. `town` is an example's name."""

    town: str
    Va: float
    As: float
    h: float
    GS: float
    TC: float
    with_biosolids: float | None = None


A_TABLE_1 = (Published("", 1567, 816, 3.3, 100, 1.488), Published("", 1567, 813, 4.9, 100, 1.588))
B_TABLE_1 = (Published("", 100, 271.7075, 1, 6597.8531, 3.9647), Published("", 100, 271.7075, 1.6586, 6599.363, 3.9772))

# Alijó's cheapest cost (M€) by primary removal.
C_TABLE_2 = {0.4: 11.33, 0.55: 7.62, 0.7: 5.25}

# At 70 % primary removal; the costs are IPOPT's, from table 3.
C_TABLE_4 = (
    Published("alijo", 1673, 217, 5.4, 8707, 5.25),
    Published("murca", 1203, 173, 5.0, 6039, 4.03),
    Published("sabrosa", 395, 97, 3.6, 1147, 1.33),
    Published("sanfins", 448, 108, 3.6, 1300, 1.46),
)

D_REMOVAL = 0.6
D_TABLE_4 = (
    Published("murca", 1903, 173, 7.1, 9271, 5.50, 6.43),
    Published("sabrosa", 540, 97.5, 4.3, 5588, 3.56, 3.96),
    Published("sanfins", 612, 108, 4.4, 6334, 3.89, 4.33),
)

# Paper D's tables 1 to 3: a builder's quotes, as (size, price or kWh a year).
TANK_QUOTES = ((400, 87158), (600, 159796), (1000, 189952), (1300, 366146))
BLOWER_QUOTES = ((437, 8416), (597, 10029), (943, 12199), (1283, 17056))
SETTLER_QUOTES = ((184, 39355), (278, 61348), (455, 103741))
DEWATERING_POWER = ((400, 26057), (600, 26057), (1000, 48469), (1300, 48469))
