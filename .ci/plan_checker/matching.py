"""Which exported train is which published one, though an export may rename it."""

from collections import defaultdict

from .tables import clock
from .trains import Call, Train

Pattern = tuple[str, str, tuple[Call, ...]]


class DifferentTrains(Exception):
    """The export has lost, gained or rerouted a train."""


def match(published: list[Train], exported: list[Train]) -> dict[Train, Train]:
    """Each published train's exported one: by name where that survives, else by order."""
    before, after = by_pattern(published), by_pattern(exported)
    planned: dict[Train, Train] = {}
    for pattern in {**before, **after}:
        old, new = before[pattern], after[pattern]
        if len(old) != len(new):
            route, _, calls = pattern
            raise DifferentTrains(
                f"route {route} has {len(new)} trains from {calls[0].stop} to"
                f" {calls[-1].stop} for {len(old)} published, the last of them at"
                f" {clock((old or new)[-1].start)}"
            )
        # The name of a departure in a band is only its time, so it proves nothing.
        named = {label(train): train for train in new if train.name == train.trip}
        same = {t: named.pop(label(t)) for t in old if label(t) in named}
        taken = set(same.values())
        planned |= same
        planned.update(
            zip(
                (train for train in old if train not in same),
                (train for train in new if train not in taken),
                strict=True,
            )
        )
    return planned


def label(train: Train) -> tuple[str, bool]:
    return train.name, train.of_next_date


def by_pattern(trains: list[Train]) -> dict[Pattern, list[Train]]:
    patterns: dict[Pattern, list[Train]] = defaultdict(list)
    for train in sorted(trains, key=lambda t: (t.departures, t.arrivals, t.name)):
        patterns[train.route, train.direction, train.calls].append(train)
    return patterns
