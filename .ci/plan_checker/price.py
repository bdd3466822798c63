"""What a plan brings and costs, for one passenger between every two stations."""

from typing import NamedTuple

import numpy as np

from .changes import Changes
from .comparison import Comparison
from .search import NEVER, Search

DEMAND_INTERVAL = 300
LONG_DELAY = 600


class Price(NamedTuple):
    """The fields have the names and units of those of `optimize --json`."""

    before: int
    after: int
    delay_to_others_minutes: float
    passengers_delayed: int
    longest_gap: int
    train_minutes: float


def price(night: Comparison, first: int, last: int) -> Price:
    """Passengers set out every 5 minutes from `first` to `last`, both included."""
    old, new = list(night.planned), list(night.as_published)
    unchanged = {train: train for train in old}
    published = Search(old, Changes(night.published, old), unchanged, first)
    planned = Search(new, Changes(night.exported, new), night.as_published, first)
    served_before = served_after = delay = delayed = 0
    for time in range(first, last + 1, DEMAND_INTERVAL):
        before, after = published.arrivals(time), planned.arrivals(time)
        later = (after - before)[(before < NEVER) & (after < NEVER)]
        served_before += int((before < NEVER).sum())
        served_after += int((after < NEVER).sum())
        delay += int(later.sum(dtype=np.int64))
        delayed += int((later >= LONG_DELAY).sum())
    finishes = sum(max(0, night.planned[t].end - t.end) for t in night.moved)
    longest_gap = max((gap.planned for gap in night.grown_gaps()), default=0)
    return Price(
        served_before, served_after, delay / 60, delayed, longest_gap, finishes / 60
    )
