"""Keep the part of an explorer's work that a control does not affect."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
MOST_RESULTS = 6


def _key(value: object) -> Hashable:
    if isinstance(value, np.random.Generator):
        return repr(value.bit_generator.state)
    try:
        hash(value)
    except TypeError:
        raise ValueError(
            f"A remembered function cannot take a {type(value).__name__}, which may change. "
            "Pass numbers, text, tuples or rng, and let it read other data by name."
        ) from None
    return type(value), value


def _read_only(result: object) -> None:
    if isinstance(result, np.ndarray):
        result.setflags(write=False)
    for part in result if isinstance(result, tuple | list) else ():
        _read_only(part)


def remember(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Keep a function's last six results, so that a redraw repeats only the work that changed.

    A generator counts as the same argument when it is in the same state, and is left in the state
    in which the work would have left it. Arrays come back read-only.

    .. code-block:: python

        @remember
        def path(rng, alpha1):
            return models.ARCH(1, alpha1).simulate(10**6, rng=rng)

        def draw(rng, alpha1=0.5, quantile=0.99):
            e = ex.exceedances(path(rng, alpha1), quantile=quantile)
            plots.extremogram(ex.extremogram(e, max_lag=10))
    """
    results: dict[Hashable, tuple[Returned, list[Any]]] = {}

    @wraps(function)
    def remembered(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        given = [*args, *kwargs.values()]
        key = (*map(_key, given), *kwargs)
        sources = [value.bit_generator for value in given if isinstance(value, np.random.Generator)]
        if key not in results:
            results[key] = function(*args, **kwargs), [source.state for source in sources]
        result, states = results[key] = results.pop(key)
        for source, state in zip(sources, states, strict=True):
            source.state = state
        if len(results) > MOST_RESULTS:
            del results[next(iter(results))]
        _read_only(result)
        return result

    return remembered
