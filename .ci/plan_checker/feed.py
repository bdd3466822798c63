"""A feed, and the trains of each of its nights."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from .service_dates import read_services
from .stops import read_stops
from .trains import DAY, Train, read_routes, read_trains
from .transfers import Pathways, read_transfers

DAWN = 4 * 3600
PAUSE = 90 * 60


class ServiceDay(NamedTuple):
    small_hours: list[Train]
    daytime: list[Train]


class Feed:
    def __init__(self, path: Path) -> None:
        self.stops = read_stops(path)
        self.routes = read_routes(path)
        self.trains = list(read_trains(path, self.routes, self.stops))
        self.transfers = read_transfers(path)
        self.pathways = Pathways(path, self.stops)
        used = {train.service for train in self.trains}
        self.services = {day: on & used for day, on in read_services(path).items()}
        self.days: dict[frozenset[str], ServiceDay] = {}

    def day(self, on: date) -> ServiceDay:
        services = self.services.get(on, frozenset())
        if services not in self.days:
            trains = [train for train in self.trains if train.service in services]
            self.days[services] = split_off_small_hours(trains)
        return self.days[services]

    def night(self, on: date) -> list[Train]:
        """The trains of a date, with the next date's small hours in place of its own."""
        next_date = self.day(on + timedelta(1))
        return self.day(on).daytime + [
            replace(train.later(DAY), of_next_date=True)
            for train in next_date.small_hours
        ]

    def night_key(self, on: date) -> tuple[frozenset[str], frozenset[str]]:
        """Equal for two dates only if they have the same night."""
        after = on + timedelta(1)
        borrowed = self.services[after] if self.day(after).small_hours else frozenset()
        return self.services.get(on, frozenset()), borrowed


def split_off_small_hours(trains: list[Train]) -> ServiceDay:
    starts: dict[str, list[int]] = defaultdict(list)
    for train in trains:
        starts[train.route].append(train.start)
    last_of_night = {
        route: start
        for route, times in starts.items()
        for start, following in pairwise([*sorted(times), 2 * DAY])
        if start < DAWN and following - start >= PAUSE
    }
    day = ServiceDay([], [])
    for train in trains:
        is_night = train.start <= last_of_night.get(train.route, -1)
        (day.small_hours if is_night else day.daytime).append(train)
    return day
