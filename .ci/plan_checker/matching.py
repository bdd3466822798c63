"""Which exported train is which published one, though an export may rename it."""

from collections import defaultdict
from collections.abc import Callable, Hashable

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


def match_among_others(
    published: list[Train], exported: list[Train]
) -> dict[Train, Train]:
    """The same where trains may come and go: by name, else by every stop and time.

    A published train that is left over is cancelled, and an exported one is added.
    """
    planned: dict[Train, Train] = {}

    def pair(key: Callable[[Train], Hashable], candidates: list[Train]) -> None:
        taken, free = set(planned.values()), defaultdict(list)
        for train in candidates:
            if train not in taken:
                free[key(train)].append(train)
        for train in published:
            if train not in planned and free[key(train)]:
                planned[train] = free[key(train)].pop(0)

    listed = [train for train in exported if train.name == train.trip]
    pair(label, listed)
    pair(lambda t: (t.route, t.calls, t.arrivals, t.departures), exported)
    # A night train may have moved onto another service date.
    pair(lambda train: train.name, listed)
    return planned


def common_calls(old: Train, new: Train) -> dict[int, int]:
    """The exported call for each published one that the train still makes."""
    if old.calls == new.calls:
        return {at: at for at in range(len(old.calls))}
    fits = []
    for by in range(2 - len(old.calls), len(new.calls) - 1):
        calls = range(max(0, -by), min(len(old.calls), len(new.calls) - by))
        if all(old.calls[at].stop == new.calls[at + by].stop for at in calls):
            moved = abs(new.departures[calls[0] + by] - old.departures[calls[0]])
            fits.append((moved, {at: at + by for at in calls}))
    if not fits:
        raise DifferentTrains(f"{old.name} keeps none of its published way")
    # On a loop, two stretches may fit.
    return min(fits, key=lambda fit: fit[0])[1]


def label(train: Train) -> tuple[str, bool]:
    return train.name, train.of_next_date


def by_pattern(trains: list[Train]) -> dict[Pattern, list[Train]]:
    patterns: dict[Pattern, list[Train]] = defaultdict(list)
    for train in sorted(trains, key=lambda t: (t.departures, t.arrivals, t.name)):
        patterns[train.route, train.direction, train.calls].append(train)
    return patterns
