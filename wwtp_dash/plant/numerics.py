"""Small compiled solvers. LAPACK's call overhead outweighs its speed at these sizes, and SciPy's cannot be compiled."""

from wwtp_dash.compiled import Array, lean_kernel


@lean_kernel
def solve_unpivoted(a: Array, b: Array) -> bool:
    """Solve in place for each column of `b`, where `a` is a tiny matrix of flows between tanks in series.

    That needs no pivoting, and has only one row below its diagonal. Returns whether all its pivots were positive.
    """
    positive = True
    for row in range(len(a)):
        if row:
            factor = a[row, row - 1] * a[row - 1, row - 1]
            for j in range(row, len(a)):
                a[row, j] -= factor * a[row - 1, j]
            for j in range(b.shape[1]):
                b[row, j] -= factor * b[row - 1, j]
        positive &= a[row, row] > 0
        a[row, row] = 1 / a[row, row]
    for row in range(len(a) - 1, -1, -1):
        for j in range(b.shape[1]):
            rest = b[row, j]
            for later in range(row + 1, len(a)):
                rest -= a[row, later] * b[later, j]
            b[row, j] = rest * a[row, row]
    return positive


@lean_kernel
def secant_step(x: float, excess: float, slope: float, low: float, high: float) -> tuple[float, float, float]:
    """The next x, low and high in the search for the zero of a rising function that is `excess` at `x`.

    A step that would leave the bracket bisects it instead.
    """
    if excess > 0:
        high = x
    else:
        low = x
    following = x - excess / slope
    return following if low < following < high else (low + high) / 2, low, high
