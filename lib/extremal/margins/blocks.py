"""Maxima of blocks of a series."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from extremal.checks import Floats, as_count, as_number, as_series
from extremal.results import Curve

CALENDAR = {"year": "Y", "quarter": "Q", "month": "M"}


@dataclass(frozen=True, eq=False, repr=False)
class BlockMaxima(Curve):
    """The maxima of the complete blocks. ``dropped`` has the observed count of each other one."""

    dropped: dict[int | str, int] = field(default_factory=dict)

    grid_name = "block"
    value_name = "maximum"

    def __repr__(self) -> str:
        notes = [f"block {label} ({count} observed)" for label, count in self.dropped.items()]
        more = f" and {len(notes) - 5} more" if len(notes) > 5 else ""
        report = f"\nLeft out as incomplete: {', '.join(notes[:5])}{more}" if notes else ""
        return super().__repr__() + report


def block_maxima(x: ArrayLike, block: int | str = "year", *, coverage: float = 0.9) -> BlockMaxima:
    """The largest value in each block of a series.

    ``block`` is a number of observations or, for a Series with dates, ``"year"``, ``"quarter"``
    or ``"month"``. A short block has too small a maximum. So a block with less than the share
    ``coverage`` of its values observed is left out and listed in ``.dropped``, as is the
    remainder after the last block of a fixed length. See Section 3.1, "Block maxima".
    """
    values = as_series(x)
    if not 0 < as_number(coverage, "coverage") <= 1:
        raise ValueError(f"coverage is a share above 0 and at most 1, not {coverage:g}.")
    if isinstance(block, str):
        table = _calendar_blocks(values, getattr(x, "index", None), block)
    else:
        table = _fixed_blocks(values, as_count(block, "block"))
    complete = table["count"] >= coverage * table["expected"]
    if not complete.any():
        raise ValueError(
            f"No block is complete: the fullest has {table['count'].max()} observed values. "
            "Take a shorter block, or lower coverage=."
        )
    kept, short = table[complete], table[~complete]
    dropped = dict(zip(short.index.tolist(), short["count"].tolist(), strict=True))
    return BlockMaxima(kept.index.to_numpy(), kept["max"].to_numpy(), dropped=dropped)


def _fixed_blocks(values: Floats, block: int) -> pd.DataFrame:
    table = pd.Series(values).groupby(np.arange(len(values)) // block).agg(["max", "count"])
    return table.assign(expected=np.where(table.index < len(values) // block, block, np.inf))


def _calendar_blocks(values: Floats, dates: object, block: str) -> pd.DataFrame:
    if block not in CALENDAR:
        raise ValueError(f"block must be a number or one of {list(CALENDAR)}, not {block!r}.")
    if isinstance(dates, pd.PeriodIndex):
        dates = dates.to_timestamp()
    if not isinstance(dates, pd.DatetimeIndex) or dates.hasnans or dates.nunique() < 2:
        raise ValueError(
            f"Blocks of one {block} need a pandas Series with a date for each value. "
            "Without dates, give the block's length, such as block=365."
        )
    periods = dates.tz_localize(None).to_period(CALENDAR[block])
    span = pd.period_range(periods.min(), periods.max())
    table = pd.Series(values).groupby(periods).agg(["max", "count", "size"])
    usual_size = table["size"].median()
    table = table.reindex(span, fill_value=0)
    seconds = np.array([(period.end_time - period.start_time).total_seconds() for period in span])
    per_second = (len(dates) - 1) / (dates.max() - dates.min()).total_seconds()
    # The average density misleads when dates are absent, and the usual size when all are stubs.
    density = max(per_second, usual_size / np.median(seconds))
    table["expected"] = np.floor(density * seconds + 1e-6)
    table.index = span.year if block == "year" else span.astype(str)
    table["expected"] = table["expected"].clip(lower=1)
    return table
