"""The one clock of the benchmarks."""

import timeit
from collections.abc import Callable


def best_time(job: Callable[[], object], *, repeat: int = 5, number: int = 1) -> float:
    """Seconds for one call of ``job``: the best of ``repeat`` rounds of ``number`` calls."""
    return min(timeit.repeat(job, repeat=repeat, number=number)) / number
