"""The default operating rules, checked on every night of two feeds."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from .comparison import Comparison, Event
from .feed import Feed
from .matching import DifferentTrains
from .tables import clock
from .trains import Train
from .transfers import End, Kind
from .vehicles import turns

GAP_INCREASE = 300
HEADWAY = 120
TURN_ROUND = 180


class Breach(NamedTuple):
    rule: str
    detail: str


class Meeting(NamedTuple):
    """A train's arrival or departure at one end of a timed transfer."""

    time: int
    call: int
    train: Train


def distinct_nights(published: Feed, exported: Feed) -> list[date]:
    """The first date of each kind of night. One may hold only the next date's small hours."""
    dates = {*published.services, *exported.services}
    first: dict[object, date] = {}
    for on in sorted(dates | {on - timedelta(1) for on in dates}):
        first.setdefault((published.night_key(on), exported.night_key(on)), on)
    return list(first.values())


def breaches(
    published: Feed, exported: Feed, *, other_trains: bool = False
) -> Iterator[tuple[date, Breach]]:
    for on in distinct_nights(published, exported):
        try:
            night = Comparison(published, exported, on, other_trains=other_trains)
        except DifferentTrains as difference:
            yield on, Breach("trains", str(difference))
            continue
        for rule in (gaps, headways, new_headways, turn_rounds, timed_transfers):
            yield from ((on, breach) for breach in rule(night))


def gaps(night: Comparison) -> Iterator[Breach]:
    for gap in night.grown_gaps():
        if gap.planned > gap.published + GAP_INCREASE:
            yield Breach(
                "gap",
                f"{' to '.join(gap.stops)} after {clock(gap.begins)} grows from"
                f" {gap.published} s to {gap.planned} s",
            )


def headways(night: Comparison) -> Iterator[Breach]:
    for stops, track in night.tracks.items():
        for verb, events in (("leaves", track.departures), ("arrives", track.arrivals)):
            for ahead, behind in closest_neighbours(events):
                needed = min(HEADWAY, behind.published - ahead.published)
                if behind.planned - ahead.planned < needed:
                    yield Breach(
                        "headway",
                        f"{' to '.join(stops)}: {ahead.train} {verb} at"
                        f" {clock(ahead.planned)} and {behind.train}, which is to be"
                        f" {needed} s behind it, at {clock(behind.planned)}",
                    )


def new_headways(night: Comparison) -> Iterator[Breach]:
    """A new hop has no published order: it is clear ahead of each other, or clear behind."""
    for stops, track in night.tracks.items():
        for new in (run for run in track.planned if not run.is_in_both):
            for other in track.planned:
                leads = other.leaves - new.leaves, other.arrives - new.arrives
                is_clear = min(leads) >= HEADWAY or max(leads) <= -HEADWAY
                if other.train is not new.train and not is_clear:
                    yield Breach(
                        "headway",
                        f"{' to '.join(stops)}: {new.train.name} now runs from"
                        f" {clock(new.leaves)} to {clock(new.arrives)}, and"
                        f" {other.train.name} from {clock(other.leaves)} to"
                        f" {clock(other.arrives)}",
                    )


def closest_neighbours(events: list[Event]) -> Iterator[tuple[Event, Event]]:
    """Trains published at one time have no order, so each must clear all of the next."""
    ties = [list(tie) for _, tie in groupby(sorted(events), lambda e: e.published)]
    return ((ahead[-1], behind[0]) for ahead, behind in pairwise(ties))


def turn_rounds(night: Comparison) -> Iterator[Breach]:
    old = turns(night.old, night.published.transfers)
    old = [(a, b) for a, b in old if a in night.planned and b in night.planned]
    new = turns(list(night.as_published), night.exported.transfers)
    # An export could put two trips on one vehicle that were not published so.
    both = old + [(night.as_published[a], night.as_published[b]) for a, b in new]
    published = set(old)
    for first, second in dict.fromkeys(both):
        needed = min(TURN_ROUND, second.start - first.end)
        if (first, second) not in published:
            needed = max(needed, 0)
        arrives, leaves = night.planned[first].end, night.planned[second].start
        if leaves - arrives < needed:
            yield Breach(
                "turn-round",
                f"{first.name} arrives at {clock(arrives)} and its vehicle, which needs"
                f" {needed} s, leaves as {second.name} at {clock(leaves)}",
            )


def timed_transfers(night: Comparison) -> Iterator[Breach]:
    """A row joins each departure to the last train in, unless that has an earlier one out."""
    for row in night.published.transfers:
        if row.kind != Kind.TIMED:
            continue
        feeders = list(meetings(night, row.source, arriving=True))
        leaving = meetings(night, row.target, arriving=False)
        joined = set()
        for onward in sorted(leaving, key=lambda meeting: meeting.time):
            in_time = [
                feeder
                for feeder in feeders
                if feeder.time <= onward.time and feeder.train is not onward.train
            ]
            feeder = max(in_time, key=lambda meeting: meeting.time, default=None)
            if feeder is None or feeder in joined:
                continue
            joined.add(feeder)
            off, on = (
                night.calls.get(m.train, {}).get(m.call) for m in (feeder, onward)
            )
            # A transfer goes with a train that no longer comes there, or no longer goes on.
            if (
                not off
                or on is None
                or on + 1 == len(night.planned[onward.train].calls)
            ):
                continue
            arrives = night.planned[feeder.train].arrivals[off]
            leaves = night.planned[onward.train].departures[on]
            if leaves < arrives:
                yield Breach(
                    "timed transfer",
                    f"{feeder.train.name} arrives at {clock(arrives)}, and"
                    f" {onward.train.name} leaves at {clock(leaves)}",
                )


def meetings(night: Comparison, end: End, *, arriving: bool) -> Iterator[Meeting]:
    stops = night.published.stops
    for train in night.old:
        if not end.fits(train.route, train.trip):
            continue
        for at, call in enumerate(train.calls):
            if end.stop not in (call.stop, stops[call.stop].parent):
                continue
            if arriving and call.sets_down and at > 0:
                yield Meeting(train.arrivals[at], at, train)
            if not arriving and call.picks_up and at + 1 < len(train.calls):
                yield Meeting(train.departures[at], at, train)
