"""The coverage of the intervals for a network, and the size and power of its two tests.

The margins are estimated by ranks. Sites are scattered over a square of side 100.
"""

import warnings
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from scipy.spatial.distance import cdist

import extremal as ex
from extremal.spatial.network import Network

SAMPLES, REGIONAL_SAMPLES, CHECKED_SAMPLES, WRONG_SAMPLES = 400, 150, 300, 80


class Case(NamedTuple):
    """``carried`` is the weight of a max-autoregression from year to year."""

    name: str
    sites: int = 20
    years: int = 40
    range: float = 30
    smoothness: float = 1
    missing: float = 0
    carried: float = 0

    @property
    def places(self) -> np.ndarray:
        return np.random.default_rng(0).uniform(0, 100, (self.sites, 2))

    @property
    def model(self) -> ex.models.BrownResnick:
        return ex.models.BrownResnick(lambda h: 2 * (h / self.range) ** self.smoothness)

    def sample(self, rng: np.random.Generator) -> np.ndarray:
        x = self.model.simulate(self.places, size=self.years, rng=rng)
        for t in range(1, self.years):
            x[t] = np.maximum(self.carried * x[t - 1], (1 - self.carried) * x[t])
        return np.where(rng.random(x.shape) < self.missing, np.nan, x)


CASES = [
    Case("20 sites, 40 years, range 30, smoothness 1"),
    Case("20 years", years=20),
    Case("30% of the values missing", missing=0.3),
    Case("40 sites, range 6, smoothness 0.7", sites=40, range=6, smoothness=0.7),
    Case("range 100, smoothness 1.5", range=100, smoothness=1.5),
    Case("smoothness 2", smoothness=2),
    Case("years cluster, extremal index 0.5", carried=0.5),
]


def rates(found: list) -> str:
    shares = np.atleast_1d(np.mean(found, axis=0))
    errors = np.sqrt(shares * (1 - shares) / len(found))
    return ", ".join(f"{p:.1%} ± {100 * se:.1f}" for p, se in zip(shares, errors, strict=True))


def holds(estimate: ex.Estimate, truth: float) -> bool:
    return estimate.lower <= truth <= estimate.upper


def fits(sample, places: np.ndarray, count: int, **options) -> list[ex.BrownResnickFit]:
    found = []
    for seed in range(count):
        try:
            found.append(
                ex.fit_brown_resnick(sample(np.random.default_rng(seed)), places, **options)
            )
        except ValueError as error:
            print(f"  sample {seed} refused: {str(error)[:50]}")
    return found


def coverage(case: Case, found: list[ex.BrownResnickFit]) -> str:
    return rates(
        [(holds(f.range, case.range), holds(f.smoothness, case.smoothness)) for f in found]
    )


def taken_for_minima(found: list[ex.BrownResnickFit]) -> str:
    return rates([any("minima" in note for note in fit.notes) for fit in found])


def parameters() -> None:
    print("Coverage of the range and of the smoothness")
    for case in CASES:
        print(case.name)
        for errors in "sandwich", "jackknife":
            found = fits(case.sample, case.places, SAMPLES, errors=errors)
            print(f"  {errors}: {coverage(case, found)}", flush=True)
        warned = [any("trend" in n or "High years" in n for n in f.notes) for f in found]
        print(f"  median range {np.median([f.range.value for f in found]):.1f}")
        print(f"  taken for minima: {taken_for_minima(found)}")
        print(f"  warned of a trend or of runs of years: {rates(warned)}")
    found = fits(lambda rng: -CASES[0].sample(rng), CASES[0].places, SAMPLES, errors="sandwich")
    print(f"{CASES[0].name}, negated\n  taken for minima: {taken_for_minima(found)}")
    with patch.object(Network, "uniform", property(lambda self: np.exp(-1 / self.maxima))):
        found = fits(CASES[0].sample, CASES[0].places, SAMPLES, errors="sandwich")
    print(f"{CASES[0].name}, true margins\n  sandwich: {coverage(CASES[0], found)}")
    print(f"  median range {np.median([f.range.value for f in found]):.1f}")


def regional() -> None:
    print("Coverage of the chance that 5, and that 10, sites pass their 50-year levels")
    for case in CASES[0], CASES[-1]:
        truth = case.model.regional_chances(case.places, 50, size=2_000_000, rng=0).values
        held = [
            [holds(fit.regional_chance(k, 50, size=10_000, rng=seed), truth[k]) for k in (5, 10)]
            for seed, fit in enumerate(fits(case.sample, case.places, REGIONAL_SAMPLES))
        ]
        print(f"  {case.name}: {rates(held)}", flush=True)


def checks() -> None:
    print("Rejections at 5% by distance and by level, with 19 replicates")
    case = CASES[0]
    distances = cdist(case.places, case.places)
    normal = np.linalg.cholesky(np.exp(-distances / 60)).T
    levelling = ex.models.BrownResnick(lambda h: 3 * (1 - np.exp(-((h / 20) ** 2))))
    studies = {
        "the model is right": (case.sample, CHECKED_SAMPLES),
        CASES[-1].name: (CASES[-1].sample, WRONG_SAMPLES),
        "Gaussian dependence": (lambda rng: rng.normal(size=(40, 20)) @ normal, WRONG_SAMPLES),
        "the same, 120 years": (
            lambda rng: rng.normal(size=(120, 20)) @ normal,
            WRONG_SAMPLES // 2,
        ),
        "a variogram that levels off": (
            lambda rng: levelling.simulate(case.places, size=40, rng=rng),
            WRONG_SAMPLES,
        ),
    }
    for name, (sample, count) in studies.items():
        found = [
            fit.check(replicates=19, rng=10_000 + seed)
            for seed, fit in enumerate(fits(sample, case.places, count))
        ]
        rejected = [(c.by_distance.pvalue <= 0.05, c.by_level.pvalue <= 0.05) for c in found]
        print(f"  {name}: {rates(rejected)}", flush=True)


def independent() -> None:
    rng, places, fitted = np.random.default_rng(0), CASES[0].places, []
    for _ in range(1000):
        try:
            ex.fit_brown_resnick(rng.random((40, 20)), places)
            fitted.append(True)
        except ValueError:
            fitted.append(False)
    print(f"Independent sites that are given a fit: {rates(fitted)}")


def main() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ex.DataWarning)
        parameters()
        regional()
        checks()
        independent()
