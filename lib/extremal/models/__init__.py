"""Stationary processes, each with its simulator and its limit theory.

Every series in discrete time has the methods of :class:`Model`, such as ``simulate`` and
``extremal_index``.
"""

from extremal.models.base import Model
from extremal.models.chains import ClaytonChain, LogisticChain
from extremal.models.continuous.averages import ContinuousMA, OrnsteinUhlenbeck
from extremal.models.continuous.cogarch import COGARCH
from extremal.models.continuous.gaussian import GaussianProcess
from extremal.models.continuous.jumps import JumpPath
from extremal.models.max_stable.brown_resnick import BrownResnick
from extremal.models.max_stable.extremal_t import ExtremalT
from extremal.models.max_stable.storms import MaxStable
from extremal.models.noise import Frechet, Normal, Pareto, Stable, Student, Weibull
from extremal.models.recurrences.garch import ARARCH, ARCH, GARCH
from extremal.models.recurrences.general import Recurrence
from extremal.models.shocks.linear import ARMA, IID, Linear
from extremal.models.shocks.maxima import MaxAutoregression, MovingMaxima
from extremal.models.unclustered import GaussianChain, GaussianStudent, StochasticVolatility

__all__ = [
    "ARARCH",
    "ARCH",
    "ARMA",
    "COGARCH",
    "GARCH",
    "IID",
    "BrownResnick",
    "ClaytonChain",
    "ContinuousMA",
    "ExtremalT",
    "Frechet",
    "GaussianChain",
    "GaussianProcess",
    "GaussianStudent",
    "JumpPath",
    "Linear",
    "LogisticChain",
    "MaxAutoregression",
    "MaxStable",
    "Model",
    "MovingMaxima",
    "Normal",
    "OrnsteinUhlenbeck",
    "Pareto",
    "Recurrence",
    "Stable",
    "StochasticVolatility",
    "Student",
    "Weibull",
]
