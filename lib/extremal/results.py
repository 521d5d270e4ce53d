"""What the estimators return."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike, NDArray
from scipy.special import ndtri

from extremal.checks import Floats, as_number


def normal_multiplier(confidence: float) -> float:
    """How many standard errors a normal interval reaches each way: 1.96 for 0.95."""
    return float(ndtri((1 + as_number(confidence, "confidence", above=0, below=1)) / 2))


class Result:
    """The base of the frozen dataclasses that hold arrays. It makes those read-only too."""

    def __post_init__(self) -> None:
        fields = vars(self)
        for name, value in fields.items():
            if type(value) is np.ndarray and value.flags.writeable:
                fields[name] = view = value.view()
                view.setflags(write=False)


@dataclass(frozen=True)
class Estimate:
    """A number, ``value``, with its standard error ``se`` and interval ``lower`` to ``upper``.

    A measure of uncertainty that the theory does not supply is ``None``.
    """

    name: str
    value: float
    se: float | None = None
    lower: float | None = None
    upper: float | None = None
    confidence: float = 0.95

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        notes = [f"se {self.se:.3g}"] if self.se else []
        if self.lower is not None and self.upper is not None:
            notes.append(
                f"{100 * self.confidence:g}% interval {self.lower:.4g} to {self.upper:.4g}"
            )
        return f"{self.name} = {self.value:.5g}" + (f" ({', '.join(notes)})" if notes else "")


@dataclass(frozen=True, eq=False, repr=False)
class Curve(Result):
    """``values`` along a ``grid``, with a pointwise band from ``lower`` to ``upper`` if known.

    A curve from a model has standard errors ``se``, which are zero where it is exact.
    ``np.asarray(curve)`` gives the values and ``curve.to_frame()`` a table.
    """

    grid: NDArray[Any]
    values: Floats
    lower: Floats | None = None
    upper: Floats | None = None
    se: Floats | None = None

    grid_name: ClassVar[str] = "x"
    value_name: ClassVar[str] = "value"

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def to_frame(self) -> pd.DataFrame:
        """The curve as a table indexed by its grid."""
        columns = {self.value_name: self.values, "lower": self.lower, "upper": self.upper}
        columns["se"] = self.se if self.se is not None and self.se.any() else None
        return pd.DataFrame(
            {name: column for name, column in columns.items() if column is not None},
            index=pd.Index(self.grid, name=self.grid_name),
        )

    def __repr__(self) -> str:
        table = self.to_frame().to_string(max_rows=8, float_format=lambda v: f"{v:.4g}")
        return f"{type(self).__name__} of length {len(self)}\n{table}"
