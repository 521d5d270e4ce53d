"""What a series does around its extremes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from extremal.checks import Floats, Ints, Side, as_count, as_series, facing
from extremal.results import Result
from extremal.serial.exceedances import exceedances, require_exceedances


@dataclass(frozen=True, eq=False, repr=False)
class TailPaths(Result):
    r"""One row of ``paths``, :math:`X_{t+h}/u`, for each extreme time t, at the ``lags`` h."""

    lags: Ints
    paths: Floats
    times: Ints
    threshold: float

    @property
    def spectral(self) -> Floats:
        r"""The same rows as :math:`X_{t+h}/|X_t|`."""
        return np.asarray(self.paths / np.abs(self.paths[:, self.lags == 0]))

    def __repr__(self) -> str:
        return (
            f"TailPaths: {len(self.paths)} paths at lags {self.lags[0]} to {self.lags[-1]}, "
            f"beyond {self.threshold:.4g}"
        )


def tail_process(
    x: ArrayLike,
    *,
    threshold: float | None = None,
    quantile: float | None = None,
    max_lag: int = 10,
    before: int = 0,
    tail: Side = "abs",
) -> TailPaths:
    """The empirical tail process: the stretch around each time at which ``|x|`` passes a level.

    With ``tail="upper"`` or ``"lower"`` it is ``x`` or ``-x`` that must pass the level, so the
    quantile is a high one either way. A stretch runs from ``before`` steps earlier to ``max_lag``
    steps later, and is left out if it meets a hole or an end. See Section 6.1, "The tail process".
    """
    values = as_series(x)
    e = exceedances(facing(values, tail), threshold=threshold, quantile=quantile)
    require_exceedances(e, 1, "The tail process")
    if not isinstance(e.threshold, float) or e.threshold <= 0:
        raise ValueError(f"The paths are divided by the level, {e.threshold}: make it positive.")
    before, max_lag = as_count(before, "before", least=0), as_count(max_lag, "max_lag", least=0)
    times = e.times[(e.times >= before) & (e.times < e.n - max_lag)]
    lags = np.arange(-before, max_lag + 1)
    paths = values[times[:, None] + lags] / e.threshold
    complete = ~np.isnan(paths).any(axis=1)
    if not complete.any():
        raise ValueError(
            f"Each of the {e.count} extremes is too near a missing value or an end of the series. "
            "Take fewer lags or a lower level."
        )
    return TailPaths(lags, paths[complete], times[complete], e.threshold)
