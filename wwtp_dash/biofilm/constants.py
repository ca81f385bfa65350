"""The model's constants, which a real plant must calibrate. docs/biofilm.md says where each default comes from."""

from typing import Any

from wwtp_dash.quantities import SHARE
from wwtp_dash.study.fields import Part, parameter


def _rate(default: float, title: str, description: str) -> Any:
    return parameter(default, title, "1/d", description, ge=0.001, le=50)


def _saturation(default: float, title: str) -> Any:
    return parameter(default, title, "g/m³", "The concentration at which the rate is halved.", ge=0.001, le=1e5)


def _ratio(default: float, title: str, description: str, most: float = 0.9) -> Any:
    return parameter(default, title, "", description, ge=1e-4, le=most)


class Kinetics(Part):
    """The rates and contents of the organisms, at the works' own temperature."""

    mu_H: float = _rate(6.0, "Heterotroph growth", "The fastest growth of the bacteria that remove COD.")
    b_H: float = _rate(0.4, "Heterotroph decay", "How fast they die.")
    Y_H: float = _ratio(0.625, "Heterotroph yield", "COD grown for each unit of COD eaten.")
    K_S: float = _saturation(4.0, "Substrate half-saturation")
    K_O: float = _saturation(0.2, "Oxygen half-saturation")
    K_N: float = _saturation(0.05, "Nitrogen half-saturation")
    K_P: float = _saturation(0.01, "Phosphorus half-saturation")
    mu_A: float = _rate(1.0, "Nitrifier growth", "The fastest growth of the bacteria that turn ammonium into nitrate.")
    b_A: float = _rate(0.15, "Nitrifier decay", "How fast they die.")
    Y_A: float = _ratio(0.24, "Nitrifier yield", "COD grown for each unit of nitrate nitrogen made.")
    K_NA: float = _saturation(1.0, "Nitrifiers' ammonium half-saturation")
    K_OA: float = _saturation(0.5, "Nitrifiers' oxygen half-saturation")
    k_h: float = _rate(3.0, "Hydrolysis", "The fastest dissolving of slow substrate, for each unit of heterotrophs.")
    K_X: float = _ratio(0.1, "Hydrolysis half-saturation", "Slow substrate over heterotrophs at half the rate.", 10)
    f_I: float = _ratio(0.1, "Inert remains of decay", "The share of a dead organism that nothing can eat.")
    mu_Z: float = _rate(0.5, "Predator growth", "The fastest growth of the animals that graze on bacteria.")
    b_Z: float = _rate(0.15, "Predator decay", "How fast they die.")
    Y_Z: float = _ratio(0.5, "Predator yield", "COD grown for each unit of COD digested.")
    K_Z: float = _saturation(500.0, "Prey half-saturation")
    f_Z: float = _ratio(0.1, "Inert remains of grazing", "The share of the prey that is not digested.")
    phi: float = _ratio(0.2, "Grazing on nitrifiers", "How exposed nitrifiers are, with heterotrophs as 1.", 1)
    i_NB: float = _ratio(0.07, "Nitrogen in organisms", "For each unit of their COD.", 0.2)
    i_PB: float = _ratio(0.01, "Phosphorus in organisms", "For each unit of their COD.", 0.1)
    i_NI: float = _ratio(0.01, "Nitrogen in inert solids", "For each unit of their COD.", 0.2)
    i_PI: float = _ratio(0.002, "Phosphorus in inert solids", "For each unit of their COD.", 0.1)


class FilmProperties(Part):
    """What the biofilm is like."""

    density: float = parameter(25_000.0, "Film density", "g/m³", "COD of the solids in the film.", ge=5e3, le=2.5e5)
    boundary_layer: float = parameter(
        50.0, "Boundary layer", "µm", "Still water that solutes cross to reach the film.", ge=0, le=1000
    )
    diffusivity_ratio: float = parameter(
        0.8, "Diffusion in the film", SHARE, "As a share of that in water.", ge=0.1, le=1
    )
    detachment: float = parameter(
        2000.0, "Detachment coefficient", "1/(m·d)", "Higher values keep the film thinner.", ge=50, le=1e5
    )
    thinnest: float = parameter(20.0, "Thinnest film", "µm", "A base that never detaches.", ge=5, le=500)
