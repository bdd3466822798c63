"""What a plan brings and costs, for one passenger between every two stations."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .changes import LINK_RADIUS, Changes
from .comparison import Comparison
from .search import NEVER, Search
from .tables import rows, seconds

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
    extra_running_minutes: float = 0


def searches(
    night: Comparison, since: int, link_radius: float = LINK_RADIUS
) -> tuple[Search, Search]:
    """As published and as exported, each between the published stations."""
    before = Changes(night.published, night.old, link_radius)
    after = Changes(night.exported, night.new, link_radius)
    after.passenger_stations = before.passenger_stations
    # A train that runs another way has no published layover to go by.
    as_published = {train: train for train in night.new} | {
        new: old for new, old in night.as_published.items() if new.calls == old.calls
    }
    return (
        Search(night.old, before, {train: train for train in night.old}, since),
        Search(night.new, after, as_published, since),
    )


def served(search: Search, demand: Path) -> int:
    """Of a table of `origin,destination,time,passengers`, by station ids."""
    arrivals, total = cache(search.arrivals), 0
    columns = "origin destination time passengers"
    for origin, destination, time, count in rows(demand.parent, demand.name, columns):
        pair = search.column[origin], search.column[destination]
        total += int(count) * bool(arrivals(seconds(time))[pair] < NEVER)
    return total


def price(night: Comparison, first: int, last: int) -> Price:
    """Passengers set out every 5 minutes from `first` to `last`, both included."""
    published, planned = searches(night, first)
    served_before = served_after = delay = delayed = 0
    for time in range(first, last + 1, DEMAND_INTERVAL):
        before, after = published.arrivals(time), planned.arrivals(time)
        later = (after - before)[(before < NEVER) & (after < NEVER)]
        served_before += int((before < NEVER).sum())
        served_after += int((after < NEVER).sum())
        delay += int(later.sum(dtype=np.int64))
        delayed += int((later >= LONG_DELAY).sum())
    finishes = sum(max(0, night.finish_delay(t)) for t in night.moved)
    longest_gap = max((gap.planned for gap in night.grown_gaps()), default=0)
    return Price(
        served_before,
        served_after,
        delay / 60,
        delayed,
        longest_gap,
        finishes / 60,
        night.extra_running() / 60,
    )
