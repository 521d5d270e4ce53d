"""Peaks over threshold: a rate for the exceedances and a GPD for their sizes."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from extremal.checks import Floats, as_number, as_sample
from extremal.curves import ThresholdCurve
from extremal.margins.fits import FEWEST_VALUES, GPDErrors, GPDFit, fit_gpd
from extremal.margins.laws import GEV, bend
from extremal.results import Estimate, normal_multiplier
from extremal.serial.exceedances import Exceedances, exceedances, require_exceedances


@dataclass(frozen=True, eq=False, repr=False)
class POTFit:
    """The result of :func:`fit_pot`: a ``gpd`` fit, and the ``rate`` of peaks per observation."""

    gpd: GPDFit
    rate: float
    threshold: float
    tail: str

    @property
    def sigma(self) -> float:
        """The scale of the excesses."""
        return self.gpd.sigma

    @property
    def xi(self) -> float:
        """The shape of the excesses."""
        return self.gpd.xi

    @property
    def se(self) -> GPDErrors | None:
        """Standard errors of ``sigma`` and ``xi``; None if xi ≤ -1/2."""
        return self.gpd.se

    @property
    def loglik(self) -> float:
        """The log-likelihood of the excesses."""
        return self.gpd.loglik

    def to_level(self, excess: Floats | float) -> Floats:
        """The value of the series that an excess stands for."""
        return np.asarray(self.threshold + (1 if self.tail == "upper" else -1) * excess)

    def return_level(self, period: float, *, per_year: float, confidence: float = 0.95) -> Estimate:
        r"""The level passed once in ``period`` years on average.

        .. math:: z_T = u + \frac{\sigma}{\xi}\big\{(T n_y \zeta)^{\xi} - 1\big\}

        Here :math:`n_y` is ``per_year``, the number of observations in a year, and
        :math:`\zeta` is the rate. The standard error and the profile interval hold the rate
        fixed. See Section 3.4, "Return levels from peaks".
        """
        period = as_number(period, "period", above=0)
        peaks_per_year = as_number(per_year, "per_year", above=0) * self.rate
        if period * peaks_per_year <= 1:
            raise ValueError(
                f"The threshold itself is passed only once in {1 / peaks_per_year:.3g} years, so "
                f"the fit says nothing about a period of {period:g}. Take a longer period."
            )
        excess = self.gpd.excess_level(period * peaks_per_year, confidence=confidence)
        ends = [
            float(self.to_level(end)) for end in (excess.lower, excess.upper) if end is not None
        ]
        return Estimate(
            f"{period:g}-year return level",
            float(self.to_level(excess.value)),
            excess.se,
            min(ends, default=None),
            max(ends, default=None),
            confidence,
        )

    def annual_maximum(self, *, per_year: float) -> GEV:
        r"""The law of a year's largest value, in the point-process parameters.

        .. math:: \tilde\sigma = \sigma (n_y \zeta)^\xi, \qquad
                  \mu = u + (\tilde\sigma - \sigma)/\xi

        For a lower tail it is the law of the largest value of -X.
        See Section 10.7, "Return levels under clustering".
        """
        peaks = as_number(per_year, "per_year", above=0) * self.rate
        start = self.threshold if self.tail == "upper" else -self.threshold
        rise = self.sigma * float(bend(math.log(peaks), self.xi))
        return GEV(start + rise, self.sigma * peaks**self.xi, self.xi)

    def __repr__(self) -> str:
        side = "above" if self.tail == "upper" else "below"
        return f"Peaks {side} {self.threshold:g}, {self.rate:.4g} per observation\n{self.gpd!r}"


class ShapeCurve(ThresholdCurve):
    """The fitted shape against the threshold."""

    value_name = "xi"


def fit_pot(e: Exceedances, *, run_length: int | None = None) -> POTFit:
    r"""Fit the tail beyond a threshold u.

    .. math:: P(X > x) = \zeta\,\Big(1 + \xi\,\frac{x - u}{\sigma}\Big)_+^{-1/\xi}, \qquad x > u

    With a ``run_length``, only the largest excess of each cluster is fitted and :math:`\zeta`
    counts clusters. Either way the rate is per observed value.
    See Section 3.4, "Return levels from peaks".
    """
    require_exceedances(e, FEWEST_VALUES, "fit_pot")
    if e.excesses is None or e.tail is None or not isinstance(e.threshold, float):
        raise ValueError(
            "fit_pot needs the excesses beyond one threshold, which a mask or a pair of levels "
            "does not give. Fit each tail by itself, or fit abs(x)."
        )
    peaks = e.excesses
    if run_length is not None:
        peaks = np.maximum.reduceat(peaks, e.cluster_starts(run_length))
        if len(peaks) < FEWEST_VALUES:
            raise ValueError(
                f"A fit needs at least {FEWEST_VALUES} clusters, but run length {run_length} "
                f"joins the {e.count} exceedances into {len(peaks)}. Take a shorter run length."
            )
    return POTFit(fit_gpd(peaks), len(peaks) / e.observed, e.threshold, e.tail)


def shape_curve(x: ArrayLike, thresholds: ArrayLike, *, confidence: float = 0.95) -> ShapeCurve:
    """The GPD shape fitted above each threshold, with normal intervals.

    Where the fit has no standard error, the band is infinite.
    See Section 3.5, "Choosing the threshold".
    """
    levels = as_sample(np.atleast_1d(thresholds), "thresholds")
    fits = [fit_pot(exceedances(x, threshold=u)) for u in levels]
    xi = np.array([fit.xi for fit in fits])
    se = np.array([fit.se.xi if fit.se else math.inf for fit in fits])
    reach = normal_multiplier(confidence) * se
    return ShapeCurve(levels, xi, xi - reach, xi + reach)
