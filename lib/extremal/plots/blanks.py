"""Empty figures for explorers. Copying one takes a third of the time of building it."""

import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias

import matplotlib.pyplot as plt

Blanks: TypeAlias = dict[str, bytes]
# Other options may hold objects that a copy would not share with the caller.
PLAIN_OPTIONS = {"figsize", "sharex", "sharey", "width_ratios", "height_ratios"}
_in_use: ContextVar[Blanks | None] = ContextVar("blanks", default=None)


@contextmanager
def reusing(blanks: Blanks) -> Iterator[None]:
    """Within it, ``blanks`` keeps the last empty figure, and the same one is made by copying."""
    token = _in_use.set(blanks)
    try:
        yield
    finally:
        _in_use.reset(token)


def subplots(rows: int, columns: int, **options: Any) -> Any:
    """The Axes of a new pyplot figure, as an array of rows."""
    blanks = _in_use.get()
    if blanks is None or not PLAIN_OPTIONS.issuperset(options):
        return plt.subplots(rows, columns, squeeze=False, **options)[1]
    key = repr([rows, columns, options, dict.items(plt.rcParams)])
    if key in blanks:
        return pickle.loads(blanks[key])[1]
    made = plt.subplots(rows, columns, squeeze=False, **options)
    blanks.clear()
    blanks[key] = pickle.dumps(made)
    return made[1]
