"""How often the 95% intervals for two variables hold the truth.

A record has 3,000 pairs with GPD margins of shape 0.1, taken above their 0.95 quantiles. The joint
failure is that both pass their 0.999 quantile.
"""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import rankdata

import extremal as ex
from benchmarks.paired_laws import Law, clustered, gaussian, huesler_reiss, logistic

LENGTH, QUANTILE, FAILURE, WEIGHT = 3000, 0.95, 0.999, 0.25
MARGIN, COUNTED = ex.GPD(1, 0.1), 1000


class Case(NamedTuple):
    """A law with its limits ``chi`` and ``eta``. Rounding to a ``step`` may get noise."""

    law: Law
    chi: float
    block: int = 1
    family: str = "logistic"
    step: float = 0.0
    noise: bool = False
    fits: int = 100
    eta: float = 1.0


Study = Callable[[Case, np.ndarray], dict[str, float]]
HALF = np.log2(1.5)  # The logistic parameter for chi = 1/2.
CASES = {
    "logistic, chi 0.5": Case(logistic(HALF), 0.5, fits=200),
    "Hüsler-Reiss, chi 0.32": Case(huesler_reiss(1), 0.31731, family="huesler-reiss", fits=200),
    "independent": Case(logistic(1), 0, fits=200, eta=0.5),
    "logistic, chi 0.03": Case(logistic(np.log2(1.97)), 0.03, fits=200),
    "logistic, chi 0.95": Case(logistic(np.log2(1.05)), 0.95),
    "clustered": Case(clustered(logistic(HALF)), 0.5),
    "clustered, block 50": Case(clustered(logistic(HALF)), 0.5, 50),
    "clustered and independent, block 50": Case(clustered(logistic(1)), 0, 50, fits=50, eta=0.5),
    "rounded to 0.1": Case(logistic(HALF), 0.5, step=0.1),
    "rounded to 0.5": Case(logistic(HALF), 0.5, step=0.5),
    "rounded to 0.5, with noise": Case(logistic(HALF), 0.5, step=0.5, noise=True),
    "Gaussian, correlation 0.6": Case(gaussian(0.6), 0, eta=0.8),
}


def holds(found: ex.Estimate, truth: float) -> float:
    return np.nan if found.lower is None else float(found.lower <= truth <= found.upper)


def record(case: Case, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    pairs = MARGIN.ppf(case.law.draw(LENGTH, rng))
    if not case.step:
        return pairs
    noise = case.noise * rng.uniform(-0.5, 0.5, pairs.shape)
    return case.step * (np.round(pairs / case.step) + noise)


def near_eta(pairs: np.ndarray, truth: float, k: int = 100) -> bool:
    """Whether Hill's estimate of eta from the k largest is within 1.96 of its standard errors."""
    smaller = 1 / (1 - rankdata(pairs, axis=1).min(axis=0) / (LENGTH + 1))
    eta = 1 / ex.hill(smaller, k).value
    return abs(eta - truth) < 1.96 * eta / k**0.5


def counted(case: Case, pairs: np.ndarray) -> dict[str, float]:
    """The interval of chi-bar(q) covers exactly when that of chi(q) does."""
    law, q = case.law, QUANTILE
    found = ex.tail_dependence(*pairs, quantile=q, block=case.block)
    curve = ex.pickands_function(*pairs, quantile=q, weights=[WEIGHT], block=case.block)
    pickands = np.log(law.cdf(q ** (2 - 2 * WEIGHT), q ** (2 * WEIGHT))) / (2 * np.log(q))
    return {
        "chi(q)": holds(found.chi, law.both(q, q) / (1 - q)),
        "A(1/4)": curve.lower[0] <= pickands <= curve.upper[0],
        "eta": near_eta(pairs, case.eta),
        "says clusters": bool(found.notes),
    }


def fitted(case: Case, pairs: np.ndarray) -> dict[str, float]:
    fit = ex.fit_bivariate_pot(*pairs, quantile=QUANTILE, family=case.family, block=case.block)
    level, se = float(MARGIN.ppf(FAILURE)), fit.x.xi_se
    failure = fit.joint_probability(level, level)
    return {
        "chi": holds(fit.chi, case.chi),
        "xi": np.nan if se is None else float(abs(fit.x.xi - MARGIN.xi) < 1.96 * se),
        "failure": holds(failure, case.law.both(FAILURE, FAILURE)),
        "no interval": failure.lower is None,
    }


def shares(study: Study, case: Case, samples: int) -> pd.Series:
    rows = []
    for seed in range(samples):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            row = study(case, record(case, seed))
        said = " ".join(str(warning.message) for warning in caught)
        rows.append(row | {"says ties": "Ties" in said, "says avoid": "avoid" in said})
    return pd.DataFrame(rows).mean()


def main() -> None:
    for study in counted, fitted:
        print(f"{study.__name__}:")
        for name, case in CASES.items():
            samples = case.fits if study is fitted else COUNTED
            found = shares(study, case, samples)
            cells = ", ".join(f"{key} {share:.1%}" for key, share in found.items())
            print(f"  {name}, {samples} records: {cells}", flush=True)
