"""Every train that a feed lists, with frequencies expanded and blank times filled."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from .stops import Stop, metres
from .tables import clock, rows, seconds

DAY = 86_400
# Tram, metro, rail and monorail, then the same among the extended route types.
RAIL = {0, 1, 2, 12, *range(100, 200), *range(300, 700), *range(900, 1000)}


class Route(NamedTuple):
    name: str
    colour: str


class Call(NamedTuple):
    stop: str
    picks_up: bool
    sets_down: bool


class StopTime(NamedTuple):
    sequence: int
    call: Call
    arrival: str
    departure: str
    distance: str


@dataclass(frozen=True, eq=False)
class Train:
    """A trip, or one departure of a trip with frequencies. Compared by identity."""

    name: str
    trip: str
    route: str
    direction: str
    service: str
    block: str
    calls: tuple[Call, ...]
    arrivals: tuple[int, ...]
    departures: tuple[int, ...]
    of_next_date: bool = False

    @property
    def start(self) -> int:
        return self.departures[0]

    @property
    def end(self) -> int:
        return self.arrivals[-1]

    def later(self, by: int) -> "Train":
        return replace(
            self,
            arrivals=tuple(time + by for time in self.arrivals),
            departures=tuple(time + by for time in self.departures),
        )


def read_routes(feed: Path) -> dict[str, Route]:
    """The routes on rails, or all of them if there is none."""
    columns = "route_id route_type route_short_name route_long_name route_color"
    every = list(rows(feed, "routes.txt", columns))
    chosen = [row for row in every if int(row[1]) in RAIL] or every
    return {
        route: Route(short or long, colour.upper())
        for route, _, short, long, colour in chosen
    }


def read_trains(
    feed: Path, routes: dict[str, Route], stops: dict[str, Stop]
) -> Iterator[Train]:
    stop_times, starts = read_stop_times(feed), read_frequencies(feed)
    columns = "trip_id route_id direction_id service_id block_id"
    for trip, route, direction, service, block in rows(feed, "trips.txt", columns):
        if route not in routes or len(stop_times[trip]) < 2:
            continue
        listed = sorted(stop_times[trip])
        calls = tuple(row.call for row in listed)
        times = times_of(listed, stops)
        train = Train(trip, trip, route, direction, service, block, calls, *times)
        if trip not in starts:
            yield train
        for start in starts.get(trip, []):
            departure = train.later(start - train.start)
            yield replace(departure, name=f"{trip}@{clock(start)}", block="")


def read_stop_times(feed: Path) -> dict[str, list[StopTime]]:
    columns = (
        "trip_id stop_sequence stop_id pickup_type drop_off_type"
        " arrival_time departure_time shape_dist_traveled"
        " start_pickup_drop_off_window"
    )
    by_trip: dict[str, list[StopTime]] = defaultdict(list)
    for *row, on_demand in rows(feed, "stop_times.txt", columns):
        if on_demand:
            continue
        trip, sequence, stop, pickup, drop_off, arrival, departure, distance = row
        call = Call(stop, pickup != "1", drop_off != "1")
        by_trip[trip].append(
            StopTime(
                int(sequence),
                call,
                arrival or departure,
                departure or arrival,
                distance,
            )
        )
    return by_trip


def read_frequencies(feed: Path) -> dict[str, list[int]]:
    starts: dict[str, list[int]] = defaultdict(list)
    columns = "trip_id start_time end_time headway_secs"
    for trip, start, end, headway in rows(feed, "frequencies.txt", columns):
        first, stop = seconds(start), seconds(end)
        if stop < first:
            stop += DAY
        starts[trip] += range(first, max(stop, first + 1), int(headway))
    return starts


def times_of(
    listed: list[StopTime], stops: dict[str, Stop]
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    arrivals, departures = [0] * len(listed), [0] * len(listed)
    timed = [at for at, row in enumerate(listed) if row.arrival]
    now = 0
    for at in timed:
        arrivals[at] = now = past_midnight(seconds(listed[at].arrival), now)
        departures[at] = now = past_midnight(seconds(listed[at].departure), now)
    for a, b in pairwise(timed):
        if b > a + 1:
            way = progress(listed[a : b + 1], stops)
            for at in range(a + 1, b):
                share = (arrivals[b] - departures[a]) * way[at - a] / way[-1]
                arrivals[at] = departures[at] = departures[a] + round(share)
    return tuple(arrivals), tuple(departures)


def past_midnight(time: int, before: int) -> int:
    return time + DAY if time < before - DAY // 2 else time


def progress(listed: list[StopTime], stops: dict[str, Stop]) -> list[float]:
    """How far each call is from the first, by the best measure that all of them have."""
    if all(row.distance for row in listed):
        way = [float(row.distance) - float(listed[0].distance) for row in listed]
        if way[-1] > 0:
            return way
    hops = [metres(stops[a.call.stop], stops[b.call.stop]) for a, b in pairwise(listed)]
    if None not in hops and any(hops):
        return [0, *accumulate(hop or 0 for hop in hops)]
    return list(range(len(listed)))
