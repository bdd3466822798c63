"""Earliest arrivals between all stations, for any time of leaving.

A profile connection scan (Dibbelt, Pajor, Strasser and Wagner): hops are taken
latest first, and each gets a vector of its earliest arrival at every station.
It costs hops x changes x stations.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .changes import Changes, Platform
from .trains import Train
from .vehicles import runs_on

NEVER = 10**9

Times = NDArray[np.int32]


class Hop(NamedTuple):
    departure: int
    arrival: int
    call: int
    train: Train
    source: Platform
    target: Platform


class Board(NamedTuple):
    """A platform's departures in time order, and their places in the list of hops."""

    times: list[int]
    hops: list[int]


class Search:
    def __init__(
        self,
        trains: list[Train],
        changes: Changes,
        as_published: Mapping[Train, Train],
        since: int,
    ) -> None:
        self.changes = changes
        self.stations = changes.passenger_stations
        self.column = {station: at for at, station in enumerate(self.stations)}
        self.hops = sorted(self.hops_of(trains, since), key=lambda hop: hop[:3])
        self.place = {(hop.train, hop.call): at for at, hop in enumerate(self.hops)}
        self.continues: dict[Train, list[Train]] = defaultdict(list)
        transfers = changes.feed.transfers
        for first, second in runs_on(trains, transfers, changes.station, as_published):
            self.continues[first].append(second)

        self.boards: dict[Platform, Board] = defaultdict(lambda: Board([], []))
        self.next_on_board: dict[int, int] = {}
        for at, hop in enumerate(self.hops):
            if hop.train.calls[hop.call].picks_up:
                board = self.boards[hop.source]
                if board.hops:
                    self.next_on_board[board.hops[-1]] = at
                board.times.append(hop.departure)
                board.hops.append(at)

        self.first_walks: dict[str, dict[Platform, int]] = defaultdict(dict)
        self.last_walks: dict[Platform, dict[int, int]] = defaultdict(dict)
        self.on_foot = self.unreached(len(self.stations))
        self.find_walks()

        # By hop: arrivals when on it, and when at its platform in time for it.
        self.aboard = self.unreached(len(self.hops))
        self.waiting = self.unreached(len(self.hops))
        self.scan()

    def unreached(self, rows: int) -> Times:
        return np.full((rows, len(self.stations)), NEVER, np.int32)

    def hops_of(self, trains: list[Train], since: int) -> list[Hop]:
        hops = []
        for train in trains:
            if train.end >= since:
                at = self.changes.platforms(train)
                hops += [
                    Hop(
                        leaves,
                        train.arrivals[call + 1],
                        call,
                        train,
                        *at[call : call + 2],
                    )
                    for call, leaves in enumerate(train.departures[:-1])
                    if leaves >= since
                ]
        return hops

    def find_walks(self) -> None:
        station = self.changes.station
        for platform in self.changes.walks:
            if station[platform.stop] in self.column:
                self.first_walks[station[platform.stop]][platform] = 0
                self.last_walks[platform][self.column[station[platform.stop]]] = 0
        for source, target, walk in self.changes.links():
            origin = self.column.get(station[source.stop])
            destination = self.column.get(station[target.stop])
            if origin is None or destination is None:
                continue
            first, last = (
                self.first_walks[station[source.stop]],
                self.last_walks[source],
            )
            first[target] = min(walk, first.get(target, NEVER))
            last[destination] = min(walk, last.get(destination, NEVER))
            self.on_foot[origin, destination] = min(
                walk, self.on_foot[origin, destination]
            )

    def scan(self) -> None:
        latest_first = reversed(range(len(self.hops)))
        for time, group in groupby(latest_first, lambda at: self.hops[at].departure):
            together = list(group)
            # Hops that take no time can feed others of the same second, in any order.
            instant = sum(self.hops[at].arrival == time for at in together)
            for _ in range(1 + instant):
                for at in together:
                    self.relax(at)

    def relax(self, at: int) -> None:
        hop, best = self.hops[at], self.aboard[at]
        if (hop.train, hop.call + 1) in self.place:
            onward = [self.place[hop.train, hop.call + 1]]
        else:
            onward = [self.place[train, 0] for train in self.continues[hop.train]]
        for following in onward:
            np.minimum(best, self.aboard[following], out=best)
        if hop.train.calls[hop.call + 1].sets_down:
            for column, walk in self.last_walks[hop.target].items():
                best[column] = min(best[column], hop.arrival + walk)
            for platform, walk in self.changes.walks[hop.target].items():
                self.board(platform, hop.arrival + walk, best)
        later = self.next_on_board.get(at)
        self.waiting[at] = (
            best if later is None else np.minimum(best, self.waiting[later])
        )

    def board(self, platform: Platform, time: int, best: Times) -> None:
        """Lowers `best` to the arrivals of someone on the platform at that time."""
        times, hops = self.boards[platform]
        first = bisect_left(times, time)
        if first < len(times):
            np.minimum(best, self.waiting[hops[first]], out=best)

    def arrivals(self, time: int) -> Times:
        """By origin and destination; `NEVER` with no journey, and on the diagonal."""
        found: Times = np.minimum(self.on_foot + np.int32(time), NEVER)
        for origin, best in zip(self.stations, found, strict=True):
            for platform, walk in self.first_walks[origin].items():
                self.board(platform, time + walk, best)
        np.fill_diagonal(found, NEVER)
        return found
