"""Fitted GEV and GPD laws, with standard errors and profile intervals for high quantiles."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from extremal.checks import Floats, as_number, as_sample
from extremal.margins.laws import GEV, GPD, bend
from extremal.margins.likelihood import (
    ExponentialSection,
    GumbelSection,
    Likelihood,
    observed_information,
)
from extremal.results import Estimate, Result, normal_multiplier

FEWEST_VALUES = 5


class GEVErrors(NamedTuple):
    """Standard errors of a GEV fit."""

    mu: float
    sigma: float
    xi: float


class GPDErrors(NamedTuple):
    """Standard errors of a GPD fit."""

    sigma: float
    xi: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result, ABC):
    """What a GEV fit and a GPD fit share. A GPD is treated as having its location fixed at 0."""

    data: Floats
    sigma: float
    xi: float
    loglik: float
    _likelihood: Likelihood
    _regions: dict[float, tuple[Floats, bool]] = field(default_factory=dict, init=False)

    @property
    @abstractmethod
    def _location(self) -> float: ...

    @property
    @abstractmethod
    def _origin(self) -> float:
        """The value that the search moved to 0."""

    @abstractmethod
    def _information(self, z: Floats, step: float) -> Floats:
        """The observed information of data standardised by the fitted location and scale."""

    @property
    def n(self) -> int:
        """The number of values fitted."""
        return len(self.data)

    @property
    def at_boundary(self) -> bool:
        """Whether the search stopped at xi = -1, beyond which the likelihood is unbounded."""
        return self.xi == -1

    @cached_property
    def _standard_cov(self) -> Floats | None:
        if self.xi <= -0.5:
            return None
        z = (self.data - self._location) / self.sigma
        # The differences must not push an observation out of the support.
        step = 1e-3 * min(1.0, float((1 + self.xi * z).min())) / max(1.0, self.xi)
        information = self._information(z, step)
        if not np.isfinite(information).all() or np.linalg.eigvalsh(information).min() <= 0:
            return None
        return np.linalg.inv(information).astype(float)

    @property
    def cov(self) -> Floats | None:
        """The inverse observed information; None if xi ≤ -1/2, where it is not a covariance."""
        if self._standard_cov is None:
            return None
        units = np.append(np.full(len(self._standard_cov) - 1, self.sigma), 1.0)
        return np.asarray(self._standard_cov * np.outer(units, units))

    def _errors(self) -> list[float] | None:
        if self._standard_cov is None:
            return None
        *lengths, shape = np.sqrt(np.diag(self._standard_cov)).tolist()
        return [*(self.sigma * length for length in lengths), shape]

    def _quantile(self, name: str, w: float, confidence: float) -> Estimate:
        """mu + sigma bend(w, xi), with its delta-method error and its profile interval."""
        value = self._location + self.sigma * float(bend(w, self.xi))
        drop = normal_multiplier(confidence) ** 2 / 2
        if self._standard_cov is None:
            return Estimate(name, value, confidence=confidence)

        slope = (bend(w, self.xi + 1e-6) - bend(w, self.xi - 1e-6)) / 2e-6
        gradient = np.array([1, bend(w, self.xi), slope])[-len(self._standard_cov) :]
        se = self.sigma * math.sqrt(gradient @ self._standard_cov @ gradient)

        # The profile interval is the range of the quantile over the likelihood region.
        unit = float(self.data.max()) - self._origin
        if drop not in self._regions:
            cutoff = self.loglik + self.n * math.log(unit) - drop
            self._regions[drop] = self._likelihood.region(cutoff)
        (mu, sigma, xi), closed = self._regions[drop]
        levels = self._origin + unit * (mu + sigma * bend(w, xi))
        upper = float(levels.max()) if closed else math.inf
        return Estimate(name, value, se, float(levels.min()), upper, confidence)

    def _report(self, title: str, names: tuple[str, ...]) -> str:
        errors = self._errors()
        lines = [f"{title}, log-likelihood {self.loglik:.3f}"]
        for i, name in enumerate(names):
            error = f"  (se {errors[i]:.3g})" if errors else ""
            lines.append(f"  {name:<5} = {getattr(self, name):.5g}{error}")
        if self.at_boundary:
            lines.append("  At the boundary xi = -1: the likelihood is unbounded beyond it.")
        if errors is None:
            cause = "xi <= -1/2" if self.xi <= -0.5 else "the likelihood is flat at its maximum"
            lines.append(f"  No standard errors or intervals, since {cause}.")
        return "\n".join(lines)


@dataclass(frozen=True, eq=False, repr=False)
class GEVFit(Fit):
    """The result of :func:`fit_gev`: ``mu``, ``sigma``, ``xi``, ``loglik`` and the ``data``."""

    mu: float

    @property
    def _location(self) -> float:
        return self.mu

    @property
    def _origin(self) -> float:
        return float(self.data.min())

    def _information(self, z: Floats, step: float) -> Floats:
        estimate = np.array([0, 1, self.xi])
        return observed_information(lambda p: GEV(*p).logpdf(z).sum(), estimate, np.full(3, step))

    @property
    def law(self) -> GEV:
        """The fitted law."""
        return GEV(self.mu, self.sigma, self.xi)

    @property
    def se(self) -> GEVErrors | None:
        """Standard errors of ``mu``, ``sigma`` and ``xi``; None if xi ≤ -1/2."""
        errors = self._errors()
        return GEVErrors(*errors) if errors else None

    def return_level(self, period: float, *, confidence: float = 0.95) -> Estimate:
        r"""The level that a block's maximum exceeds with probability 1 / period.

        .. math:: z_T = \mu + \frac{\sigma}{\xi}\big[\{-\log(1 - 1/T)\}^{-\xi} - 1\big]

        The period T counts blocks, and the interval is from the profile likelihood.
        See Section 3.2, "Return levels".
        """
        period = as_number(period, "period (in blocks)", above=1)
        w = -math.log(-math.log1p(-1 / period))
        return self._quantile(f"{period:g}-block return level", w, confidence)

    def __repr__(self) -> str:
        return self._report(f"GEV fit to {self.n} maxima", ("mu", "sigma", "xi"))


@dataclass(frozen=True, eq=False, repr=False)
class GPDFit(Fit):
    """The result of :func:`fit_gpd`: ``sigma``, ``xi``, ``loglik`` and the ``data``."""

    @property
    def _location(self) -> float:
        return 0.0

    @property
    def _origin(self) -> float:
        return 0.0

    def _information(self, z: Floats, step: float) -> Floats:
        estimate = np.array([1, self.xi])
        return observed_information(lambda p: GPD(*p).logpdf(z).sum(), estimate, np.full(2, step))

    @property
    def law(self) -> GPD:
        """The fitted law."""
        return GPD(self.sigma, self.xi)

    @property
    def se(self) -> GPDErrors | None:
        """Standard errors of ``sigma`` and ``xi``; None if xi ≤ -1/2."""
        errors = self._errors()
        return GPDErrors(*errors) if errors else None

    def excess_level(self, one_in: float, *, confidence: float = 0.95) -> Estimate:
        """The size that one excess in ``one_in`` exceeds, with its profile interval."""
        one_in = as_number(one_in, "one_in", above=1)
        return self._quantile(f"one-in-{one_in:g} excess", math.log(one_in), confidence)

    def __repr__(self) -> str:
        return self._report(f"GPD fit to {self.n} excesses", ("sigma", "xi"))


def _values_to_fit(x: ArrayLike, name: str) -> Floats:
    data = as_sample(x, name)
    if len(data) < FEWEST_VALUES:
        raise ValueError(
            f"A fit needs at least {FEWEST_VALUES} {name}, but there are {len(data)}. "
            "Use a longer record, shorter blocks or a lower threshold."
        )
    if data.min() == data.max():
        raise ValueError(f"All {len(data)} {name} equal {data[0]:g}, so there is no spread to fit.")
    return data


def _interior_maximum(likelihood: Likelihood, boundary: float) -> tuple[Floats, float] | None:
    """(mu, sigma, xi) and the log-likelihood, or None if the boundary xi = -1 does as well."""
    section = None if likelihood.best_t is None else likelihood.at(likelihood.best_t)
    if section is not None and section.peak > boundary + 1e-9:
        return section.parameters(section.location(section.scale), section.scale), section.peak
    if likelihood.gumbel_peak > boundary:
        raise ValueError(
            "The likelihood has no maximum: it keeps rising with xi. This happens when there are "
            "very few values or many are tied at the smallest. Use more data, or less rounded data."
        )
    return None


def fit_gev(maxima: ArrayLike) -> GEVFit:
    r"""Fit a GEV to block maxima by maximum likelihood, over :math:`\xi \ge -1`.

    .. math:: \ell = -n\log\sigma - (1 + \xi)\sum_i w_i - \sum_i e^{-w_i}, \qquad
        w_i = \frac1\xi \log\Big(1 + \xi\,\frac{x_i - \mu}{\sigma}\Big)

    The result is the highest local maximum, in any units. Missing values are left out.
    See Section 3.1, "Block maxima".
    """
    data = _values_to_fit(maxima, "maxima")
    n, low, unit = len(data), float(data.min()), float(np.ptp(data))
    z = (data - low) / unit
    likelihood = Likelihood(z, GumbelSection)
    depth = float(1 - z.mean())
    boundary = np.array([1 - depth, depth, -1]), -n * (math.log(depth) + 1)
    parameters, loglik = _interior_maximum(likelihood, boundary[1]) or boundary
    mu, sigma, xi = parameters.tolist()
    return GEVFit(data, unit * sigma, xi, loglik - n * math.log(unit), likelihood, low + unit * mu)


def fit_gpd(excesses: ArrayLike) -> GPDFit:
    r"""Fit a GPD to positive excesses by maximum likelihood, over :math:`\xi \ge -1`.

    .. math:: \ell = -n\log\sigma
        - \Big(1 + \frac1\xi\Big)\sum_i \log\Big(1 + \xi\,\frac{y_i}{\sigma}\Big)

    The result is the global maximum, in any units. Missing values are left out.
    See Section 3.3, "Peaks over a threshold".
    """
    data = _values_to_fit(excesses, "excesses")
    if data.min() <= 0:
        raise ValueError(
            f"Excesses are positive, but {np.sum(data <= 0)} of these are not (the smallest is "
            f"{data.min():g}). Pass x[x > u] - u, or use fit_pot(exceedances(x, threshold=u))."
        )
    unit = float(data.max())
    likelihood = Likelihood(data / unit, ExponentialSection)
    parameters, loglik = _interior_maximum(likelihood, 0.0) or (np.array([0.0, 1, -1]), 0.0)
    _, sigma, xi = parameters.tolist()
    return GPDFit(data, unit * sigma, xi, loglik - len(data) * math.log(unit), likelihood)
