"""The biologies, one module each, behind the four kernels that the solvers call.

A branch picks the module, so that one compiled solver serves them all.
"""

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.biology import asm1, asm2d
from wwtp_dash.plant.biology.parts import OXYGEN, Biology, Load, Reactions
from wwtp_dash.study import DesignStudy, Study
from wwtp_dash.study.influent import Feed
from wwtp_dash.study.layouts import ANAEROBIC, LAYOUTS

__all__ = ["OXYGEN", "Biology", "Load", "Reactions", "biology_of", "first_guess", "rate_slopes", "rates", "restrain"]

_ASM1 = asm1.MODEL


def biology_of(study: Study, feed: Feed) -> Biology:
    """That of a study that is held to one layout."""
    if isinstance(study, DesignStudy):
        return asm2d.biology(study.kinetics, feed.contents, anaerobic=LAYOUTS[study.layout].has(ANAEROBIC))
    return asm1.biology(study.kinetics)


@lean_kernel
def rates(model: int, constants: Array, c: Array, out: Array) -> None:
    """Write the rate of each process into `out`, for components `c`."""
    if model == _ASM1:
        asm1.rates(constants, c, out)
    else:
        asm2d.rates(constants, c, out)


@lean_kernel
def rate_slopes(model: int, constants: Array, c: Array, rho: Array, out: Array) -> None:
    """Write ∂rate/∂component into the entries of `out` (process × component) that are ever not zero.

    `rho` holds the rates at `c`.
    """
    if model == _ASM1:
        asm1.rate_slopes(constants, c, out)
    else:
        asm2d.rate_slopes(constants, c, rho, out)


@lean_kernel
def first_guess(model: int, constants: Array, matrix: Array, load: Load, c: Array) -> None:
    """Fill the active components of `c` (tank × component), whose oxygen is set, as if the solids were evenly mixed."""
    if model == _ASM1:
        asm1.first_guess(constants, matrix, load, c)
    else:
        asm2d.first_guess(constants, matrix, load, c)


@lean_kernel
def restrain(model: int, constants: Array, c: Array) -> None:
    """Bring the components of one tank back to where the rates make sense, after a step."""
    if model != _ASM1:
        asm2d.restrain(constants, c)


@lean_kernel
def solids(c: Array, content: Array) -> float:
    """The total in water with components `c`, of solids or whatever else a gram of each has this `content` of."""
    total = 0.0
    for component in range(len(content)):
        total += content[component] * c[component]
    return total
