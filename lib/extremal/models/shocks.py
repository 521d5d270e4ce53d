"""Models in which every cluster of extremes is the echo of one large shock."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import lfilter

from extremal.checks import Floats, Seed, Side, as_numbers, facing, require_side
from extremal.loops import compiled
from extremal.models.base import Model
from extremal.models.limits import NO_CLUSTERS, Profile
from extremal.models.noise import (
    Frechet,
    HeavyNoise,
    Noise,
    Normal,
    Weibull,
    as_noise,
    require_heavy,
)

LONGEST_ECHO = 2**23
SIGNS = np.array([[1.0], [-1.0]])


class ShockModel(Model):
    """A series in which a shock Z shows j steps later as ``weights[j]`` Z."""

    def __init__(self, weights: ArrayLike, noise: Noise) -> None:
        self.weights, self.noise = as_numbers(weights, "weights"), as_noise(noise)
        self.weights.setflags(write=False)
        if not self.weights.any():
            raise ValueError("weights must have at least one value that is not zero.")

    @property
    def tail_index(self) -> float:
        """That of the noise."""
        return require_heavy(self.noise).tail_index

    def _masses(self, tail: Side) -> Floats:
        """How often a shock of each sign (rows) makes an extreme at each lag, up to a factor."""
        chances = np.array([[self.noise.balance], [1 - self.noise.balance]])
        echoes = np.maximum(facing(SIGNS * self.weights, tail), 0) / np.abs(self.weights).max()
        if not isinstance(self.noise, Weibull):
            return np.asarray(chances * echoes**self.tail_index)
        if self.noise.shape >= 1:
            raise ValueError(
                "The limit theory covers Weibull noise only if it is subexponential, with a shape "
                f"below 1, but this has {self.noise.shape:g}."
            )
        largest = (echoes * (chances > 0)).max()
        return np.where((echoes > (1 - 1e-12) * largest) & (largest > 0), chances, 0.0)

    @property
    def tail_balance(self) -> float:
        """The share of the extremes that are positive."""
        require_heavy(self.noise)
        upper, lower = self._masses("upper").sum(), self._masses("lower").sum()
        return float(upper / (upper + lower))

    def _tail_constant(self, rng: np.random.Generator) -> Floats:
        noise = require_heavy(self.noise)
        return np.array([noise.tail_constant * np.sum(np.abs(self.weights) ** noise.tail_index)])

    def _after(self, signs: Floats, max_lag: int, rng: np.random.Generator) -> Floats:
        padded, paths = np.pad(self.weights, (0, max_lag)), np.empty((len(signs), max_lag + 1))
        sides: dict[Side, float] = {"upper": 1.0, "lower": -1.0}
        for tail, sign in sides.items():
            if (rows := signs == sign).any():
                masses = self._masses(tail).sum(axis=0)
                ages = rng.choice(len(masses), (rows.sum(), 1), p=masses / masses.sum())
                paths[rows] = sign * padded[ages + np.arange(max_lag + 1)] / padded[ages]
        return paths

    def _limits(self, tail: Side, size: int | None, rng: Seed) -> Profile:
        if isinstance(self.noise, Normal):
            require_side(tail)
            return NO_CLUSTERS
        masses = self._masses(tail)
        if not masses.any():
            raise ValueError(f'The {tail} tail of {self!r} is not heavy. Use tail="abs".')
        return Profile(masses / masses.sum())


class Linear(ShockModel):
    r"""The moving average :math:`X_t = \sum_j \psi_j Z_{t-j}`, with ``weights`` from j = 0.

    See Section 6.2, "Linear processes".
    """

    def _simulate(self, n: int, rng: np.random.Generator) -> Floats:
        # By direct sums: an FFT would spread the rounding error of a huge shock over the path.
        z = self.noise.sample(n + len(self.weights) - 1, rng=rng)
        return np.convolve(z, self.weights, "valid").astype(float, copy=False)

    def __repr__(self) -> str:
        return f"Linear({self.weights.tolist()}, {self.noise!r})"


class IID(Linear):
    """Independent draws of the noise. See Section 6.1, "The tail process"."""

    def __init__(self, noise: Noise) -> None:
        super().__init__([1], noise)

    def __repr__(self) -> str:
        return f"IID({self.noise!r})"


def _whole_echo(respond: Callable[[Floats], Floats], order: int, noise: Noise) -> Floats:
    """The response to one shock, for as long as it matters to a path or to the tail."""
    power = min(noise.tail_index, 1) if isinstance(noise, HeavyNoise) else 1
    length = 4 * (order + 1)
    while length <= LONGEST_ECHO:
        echo = respond(np.eye(1, length)[0])
        still_to_come = np.cumsum(np.abs(echo[::-1]) ** power)[::-1]
        matters = still_to_come > 1e-12 * still_to_come[0]
        if not matters[length // 2]:
            return echo.compress(matters)
        length *= 2
    raise ValueError(
        f"A shock is still felt after {LONGEST_ECHO // 2:,} steps, too long to simulate. "
        "Move the coefficients away from the edge of stationarity."
    )


class ARMA(ShockModel):
    r""":math:`X_t = \sum_i \phi_i X_{t-i} + Z_t + \sum_j \vartheta_j Z_{t-j}`.

    ``ar`` lists the :math:`\phi_i` and ``ma`` the :math:`\vartheta_j`, from lag 1. The attribute
    ``weights`` holds the moving-average form. See Section 6.2, "Linear processes".
    """

    def __init__(self, ar: ArrayLike = (), ma: ArrayLike = (), *, noise: Noise) -> None:
        self.ar, self.ma = as_numbers(ar, "ar"), as_numbers(ma, "ma")
        largest = np.abs(np.roots(np.r_[1, -self.ar])).max(initial=0)
        if largest > 1 - 1e-12:
            raise ValueError(
                f"ar={self.ar.tolist()} has no causal stationary solution. The roots of "
                "1 - ar[0] z - ar[1] z^2 - ... must have modulus above 1, "
                f"but one has {1 / largest:.4g}."
            )
        order = len(self.ar) + len(self.ma)
        super().__init__(_whole_echo(self._filter, order, as_noise(noise)), noise)

    def _filter(self, z: Floats) -> Floats:
        return np.asarray(lfilter(np.r_[1, self.ma], np.r_[1, -self.ar], z), dtype=float)

    def _simulate(self, n: int, rng: np.random.Generator) -> Floats:
        # The past is drawn last, so that a seed gives the same shocks for any coefficients.
        z = self.noise.sample(n, rng=rng)
        return self._filter(np.r_[self.noise.sample(len(self.weights), rng=rng), z])[-n:]

    def __repr__(self) -> str:
        return f"ARMA(ar={self.ar.tolist()}, ma={self.ma.tolist()}, noise={self.noise!r})"


class MovingMaxima(ShockModel):
    r""":math:`X_t = \max_j \psi_j Z_{t-j}`, for Fréchet noise with index ``alpha``.

    See Section 6.3, "Moving maxima".
    """

    def __init__(self, weights: ArrayLike, *, alpha: float = 1.0) -> None:
        super().__init__(weights, Frechet(alpha))
        if (self.weights < 0).any():
            raise ValueError(f"weights cannot be negative, but one is {self.weights.min():g}.")

    def _simulate(self, n: int, rng: np.random.Generator) -> Floats:
        z, path = self.noise.sample(n + len(self.weights) - 1, rng=rng), np.zeros(n)
        for start, weight in enumerate(self.weights[::-1]):
            np.maximum(path, weight * z[start : start + n], out=path)
        return path

    def __repr__(self) -> str:
        return f"MovingMaxima({self.weights.tolist()}, alpha={self.tail_index:g})"


@compiled
def _max_filter(phi: Floats, z: Floats) -> Floats:
    x = z.copy()
    for t in range(len(x)):
        for i in range(min(t, len(phi))):
            x[t] = max(x[t], phi[i] * x[t - 1 - i])
    return x


class MaxAutoregression(ShockModel):
    r""":math:`X_t = \max(\phi_1 X_{t-1}, \dots, \phi_d X_{t-d},\, c Z_t)`, for Fréchet noise.

    ``phi`` is a number or a list. The factor c makes :math:`X_t` standard Fréchet with index
    ``alpha``. See Section 6.3, "Moving maxima".
    """

    def __init__(self, phi: ArrayLike, *, alpha: float = 1.0) -> None:
        self.phi, noise = as_numbers(phi, "phi"), Frechet(alpha)
        if ((self.phi < 0) | (self.phi >= 1)).any():
            raise ValueError(
                f"A stationary solution needs 0 <= phi < 1, but phi is {self.phi.tolist()}."
            )
        echo = _whole_echo(lambda z: _max_filter(self.phi, z), len(self.phi), noise)
        super().__init__(echo / np.sum(echo**alpha) ** (1 / alpha), noise)

    def _simulate(self, n: int, rng: np.random.Generator) -> Floats:
        z = self.noise.sample(n, rng=rng)
        z = np.r_[self.noise.sample(len(self.weights), rng=rng), z]
        return _max_filter(self.phi, self.weights[0] * z)[-n:]

    def __repr__(self) -> str:
        return f"MaxAutoregression({self.phi.tolist()}, alpha={self.tail_index:g})"
