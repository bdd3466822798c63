"""Where passengers can change in one night, and how long each walk takes."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

from .feed import Feed
from .lines import lines_at_stations
from .stops import metres, stations_of, within
from .trains import Train
from .transfers import Kind, Transfer, walking_time

WALK = 180
LINK_RADIUS = 300
SHORT_WALK_METRES = 300


class Platform(NamedTuple):
    """A stop as one route serves it in one direction; a trip named by a row has its own."""

    stop: str
    route: str
    direction: str
    trip: str


class Changes:
    def __init__(
        self, feed: Feed, trains: list[Train], link_radius: float = LINK_RADIUS
    ) -> None:
        self.feed = feed
        calls = {call for train in trains for call in train.calls}
        self.station = stations_of(feed.stops, {call.stop for call in calls})
        self.passenger_stations = sorted(
            {self.station[c.stop] for c in calls if c.picks_up or c.sets_down}
        )
        self.named_trips = {
            end.trip for row in feed.transfers for end in (row.source, row.target)
        }
        self.rows = self.rows_by_stops(trains)
        self.guessed = self.guess_links(trains, link_radius)
        self.walks = self.all_walks(trains)

    def platforms(self, train: Train) -> list[Platform]:
        trip = train.trip if train.trip in self.named_trips else ""
        return [
            Platform(c.stop, train.route, train.direction, trip) for c in train.calls
        ]

    def links(self) -> Iterator[tuple[Platform, Platform, int]]:
        for source, walks in self.walks.items():
            for target, walk in walks.items():
                if self.station[source.stop] != self.station[target.stop]:
                    yield source, target, walk

    def rows_by_stops(
        self, trains: list[Train]
    ) -> dict[tuple[str, str], list[Transfer]]:
        covered: dict[str, list[str]] = defaultdict(list)
        for stop, station in self.station.items():
            covered[stop].append(stop)
            if self.feed.stops[station].location_type == "1":
                covered[station].append(stop)
        # A row between two trips may leave out the stops at which they join.
        last = {train.trip: [train.calls[-1].stop] for train in trains}
        first = {train.trip: [train.calls[0].stop] for train in trains}
        rows: dict[tuple[str, str], list[Transfer]] = defaultdict(list)
        for row in self.feed.transfers:
            a, b = row.source, row.target
            sources = covered[a.stop] if a.stop else last.get(a.trip, [])
            targets = covered[b.stop] if b.stop else first.get(b.trip, [])
            for pair in product(sources, targets):
                rows[pair].append(row)
        return dict(rows)

    def guess_links(self, trains: list[Train], radius: float) -> set[tuple[str, str]]:
        feed_has_links = any(
            self.station[a] != self.station[b] and row.kind != Kind.FORBIDDEN
            for (a, b), rows in self.rows.items()
            for row in rows
        )
        if feed_has_links or not radius:
            return set()
        lines = lines_at_stations(trains, self.feed.routes, self.station)
        return {
            (a, b)
            for a, b in permutations(self.passenger_stations, 2)
            if not lines[a] & lines[b]
            and within(self.feed.stops[a], self.feed.stops[b], radius)
        }

    def all_walks(self, trains: list[Train]) -> dict[Platform, dict[Platform, int]]:
        at: dict[str, set[Platform]] = defaultdict(set)
        for train in trains:
            for platform in self.platforms(train):
                at[self.station[platform.stop]].add(platform)
        near = {(station, station) for station in at} | self.guessed
        near |= {(self.station[a], self.station[b]) for a, b in self.rows}
        walks: dict[Platform, dict[Platform, int]] = defaultdict(dict)
        for a, b in near:
            for source, target in product(at[a], at[b]):
                if (walk := self.walk(source, target)) is not None:
                    walks[source][target] = walk
        return walks

    def ranked_rows(self, source: Platform, target: Platform) -> list[Transfer]:
        """The rows that fit: the most specific first, and among equals the strictest."""

        def rank(row: Transfer) -> tuple[int, ...]:
            ends = (row.source, row.target)
            unstated = 0 if row.kind in (Kind.TIMED, Kind.IN_SEAT) else WALK
            return (
                sum(bool(end.trip) for end in ends),
                sum(bool(end.route and not end.trip) for end in ends),
                (row.source.stop == source.stop) + (row.target.stop == target.stop),
                row.kind == Kind.FORBIDDEN,
                unstated if row.time is None else row.time,
            )

        fitting = [
            row
            for row in self.rows.get((source.stop, target.stop), [])
            if row.source.fits(source.route, source.trip)
            and row.target.fits(target.route, target.trip)
        ]
        return sorted(fitting, key=rank, reverse=True)

    def walk(self, source: Platform, target: Platform) -> int | None:
        """The table "The walk at a change" of docs/journey-rules.md, from the top."""
        rows = self.ranked_rows(source, target)
        kind = rows[0].kind if rows else None
        if kind == Kind.FORBIDDEN:
            return None
        if source._replace(trip="") == target._replace(trip=""):
            return 0
        if kind in (Kind.TIMED, Kind.IN_SEAT):
            return 0
        for row in rows if kind == Kind.RE_BOARD else rows[:1]:
            if row.time is not None:
                return row.time
        stations = self.station[source.stop], self.station[target.stop]
        if rows or stations[0] == stations[1]:
            way = self.feed.pathways.quickest(source.stop, target.stop)
            return way or self.default_walk(source.stop, target.stop)
        if stations in self.guessed:
            # A guessed link has one walk, measured between the stations themselves.
            a, b = (self.feed.stops[station] for station in stations)
            return WALK + walking_time(metres(a, b) or 0)
        return None

    def default_walk(self, source: str, target: str) -> int:
        a, b = self.feed.stops[source], self.feed.stops[target]
        distance = metres(a, b) or 0
        joined_by_name = not (a.parent and b.parent)
        is_far = joined_by_name and distance > SHORT_WALK_METRES
        if is_far or self.station[source] != self.station[target]:
            return WALK + walking_time(distance)
        return WALK
