"""One night as published and as exported, side by side."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from .feed import Feed
from .matching import common_calls, match, match_among_others
from .trains import Train

EXEMPT_GAP = 3600


class Event(NamedTuple):
    """A train's departure or arrival."""

    published: int
    planned: int
    train: str


class Run(NamedTuple):
    """A train over one hop."""

    leaves: int
    arrives: int
    train: Train
    is_in_both: bool


class Track(NamedTuple):
    """The hops from one stop to the same next stop."""

    # Of those that both feeds have.
    departures: list[Event]
    arrivals: list[Event]
    # All that each feed has.
    published: list[Run]
    planned: list[Run]


class Gap(NamedTuple):
    stops: tuple[str, str]
    begins: int
    published: int
    planned: int


def hops(train: Train) -> Iterator[tuple[int, tuple[str, str]]]:
    return enumerate(pairwise(call.stop for call in train.calls))


def longest_gaps(runs: list[Run]) -> Iterator[tuple[int, int]]:
    """Between each two successive trains that both feeds have: its length and its start."""
    runs = sorted(runs, key=lambda run: run.leaves)
    for first, last in pairwise(at for at, run in enumerate(runs) if run.is_in_both):
        between = pairwise(runs[first : last + 1])
        yield max((b.leaves - a.leaves, a.leaves) for a, b in between)


class Comparison:
    def __init__(
        self, published: Feed, exported: Feed, on: date, *, other_trains: bool = False
    ) -> None:
        """Only with `other_trains` may the export add, extend, cut and cancel any."""
        self.published, self.exported = published, exported
        self.old, self.new = published.night(on), exported.night(on)
        matcher = match_among_others if other_trains else match
        self.planned = matcher(self.old, self.new)
        self.as_published = {new: old for old, new in self.planned.items()}
        self.calls = {old: common_calls(old, new) for old, new in self.planned.items()}
        self.added = [train for train in self.new if train not in self.as_published]
        self.cancelled = [train for train in self.old if train not in self.planned]
        self.moved = [
            old
            for old, new in self.planned.items()
            if (old.arrivals, old.departures) != (new.arrivals, new.departures)
        ]
        self.tracks = self.tracks_of_changed_trains()

    def tracks_of_changed_trains(self) -> dict[tuple[str, str], Track]:
        changed = [*self.added, *self.cancelled, *self.moved]
        changed += [self.planned[train] for train in self.moved]
        tracks = {stops: Track([], [], [], []) for t in changed for _, stops in hops(t)}
        if not tracks:
            return tracks
        kept: set[tuple[Train, int]] = set()
        for old in self.old:
            calls = self.calls.get(old, {})
            for at, stops in hops(old):
                if not (track := tracks.get(stops)):
                    continue
                leaves, arrives = old.departures[at], old.arrivals[at + 1]
                stays = at in calls and at + 1 in calls
                track.published.append(Run(leaves, arrives, old, stays))
                if stays:
                    new, now = self.planned[old], calls[at]
                    kept.add((new, now))
                    track.departures.append(
                        Event(leaves, new.departures[now], old.name)
                    )
                    track.arrivals.append(
                        Event(arrives, new.arrivals[now + 1], old.name)
                    )
        for new in self.new:
            for at, stops in hops(new):
                if track := tracks.get(stops):
                    times = new.departures[at], new.arrivals[at + 1]
                    track.planned.append(Run(*times, new, (new, at) in kept))
        return tracks

    def grown_gaps(self) -> Iterator[Gap]:
        """All but the exempt ones. The nth gap is compared with the nth, whoever runs it.

        Where trains come or go, the longest gap between two that stay is set against the
        longest that was between them. Nothing counts after the last train that stays.
        """
        for stops, track in self.tracks.items():
            old, new = longest_gaps(track.published), longest_gaps(track.planned)
            for (before, _), (after, begins) in zip(old, new, strict=True):
                if before <= EXEMPT_GAP and after > before:
                    yield Gap(stops, begins, before, after)

    def finish_delay(self, old: Train) -> int:
        """At the last published call that the train still makes."""
        at, now = max(self.calls[old].items())
        return self.planned[old].arrivals[now] - old.arrivals[at]

    def extra_running(self) -> int:
        """The seconds of added trains and added parts, less those cancelled and cut."""

        def beyond(train: Train, first: int, last: int) -> int:
            before = train.departures[first] - train.start
            return before + train.end - train.arrivals[last]

        total = sum(train.end - train.start for train in self.added)
        total -= sum(train.end - train.start for train in self.cancelled)
        for old in self.moved:
            calls = self.calls[old]
            first, last = min(calls), max(calls)
            total += beyond(self.planned[old], calls[first], calls[last])
            total -= beyond(old, first, last)
        return total
