"""One night as published and as exported, side by side."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from .feed import Feed
from .matching import match

EXEMPT_GAP = 3600


class Event(NamedTuple):
    """A train's departure or arrival."""

    published: int
    planned: int
    train: str


class Track(NamedTuple):
    """The hops from one stop to the same next stop."""

    departures: list[Event]
    arrivals: list[Event]


class Gap(NamedTuple):
    stops: tuple[str, str]
    begins: int
    published: int
    planned: int


class Comparison:
    def __init__(self, published: Feed, exported: Feed, on: date) -> None:
        self.published, self.exported = published, exported
        self.planned = match(published.night(on), exported.night(on))
        self.as_published = {new: old for old, new in self.planned.items()}
        self.moved = [
            old
            for old, new in self.planned.items()
            if (old.arrivals, old.departures) != (new.arrivals, new.departures)
        ]
        self.tracks = self.tracks_of_moved_trains()

    def tracks_of_moved_trains(self) -> dict[tuple[str, str], Track]:
        tracks = {
            (a.stop, b.stop): Track([], [])
            for train in self.moved
            for a, b in pairwise(train.calls)
        }
        for old, new in self.planned.items() if tracks else ():
            for at, (a, b) in enumerate(pairwise(old.calls)):
                if track := tracks.get((a.stop, b.stop)):
                    track.departures.append(
                        Event(old.departures[at], new.departures[at], old.name)
                    )
                    track.arrivals.append(
                        Event(old.arrivals[at + 1], new.arrivals[at + 1], old.name)
                    )
        return tracks

    def grown_gaps(self) -> Iterator[Gap]:
        """All but the exempt ones. The nth gap is compared with the nth, whoever runs it."""
        for stops, track in self.tracks.items():
            old = pairwise(sorted(event.published for event in track.departures))
            new = pairwise(sorted(event.planned for event in track.departures))
            for (a, b), (c, d) in zip(old, new, strict=True):
                if b - a <= EXEMPT_GAP and d - c > b - a:
                    yield Gap(stops, c, b - a, d - c)
