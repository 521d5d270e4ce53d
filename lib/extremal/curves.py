"""The curves that both a sample and a model can give."""

from typing import Any

from numpy.typing import NDArray

from extremal.checks import Floats, Ints
from extremal.results import Curve


class LagCurve(Curve):
    """A probability for each lag."""

    grid_name = "lag"
    value_name = "probability"

    @property
    def lags(self) -> NDArray[Any]:
        """The lags: whole numbers, except in continuous time or space."""
        return self.grid


class Extremogram(LagCurve):
    """The chance of an extreme at each lag after an extreme."""

    value_name = "extremogram"


class ClusterSizes(Curve):
    """The share of clusters with 1, 2, ... exceedances."""

    grid_name = "cluster size"
    value_name = "probability"

    @property
    def sizes(self) -> Ints:
        """The sizes."""
        return self.grid


class ExtremalCoefficients(Curve):
    """How many independent values a stretch of 1, 2, ... values is worth."""

    grid_name = "length"
    value_name = "extremal coefficient"

    @property
    def lengths(self) -> Ints:
        """The lengths of the stretches."""
        return self.grid


class ThresholdCurve(Curve):
    """An estimate against the threshold."""

    grid_name = "threshold"

    @property
    def thresholds(self) -> Floats:
        """The thresholds."""
        return self.grid


class Spectrum(Curve):
    """A function of the frequency, in radians per observation."""

    grid_name = "frequency"
    value_name = "spectral density"

    @property
    def frequencies(self) -> Floats:
        """The frequencies."""
        return self.grid
