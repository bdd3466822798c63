"""Which routes form one line. Links are guessed only between different lines."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations, pairwise

from .trains import Route, Train

Hops = set[tuple[str, str]]


def lines_at_stations(
    trains: list[Train], routes: Mapping[str, Route], station: Mapping[str, str]
) -> dict[str, set[str]]:
    hops: dict[str, Hops] = defaultdict(set)
    for route, calls in {(train.route, train.calls) for train in trains}:
        hops[route].update(pairwise(station[call.stop] for call in calls))
    line = {route: route for route in hops}
    for a, b in combinations(sorted(hops), 2):
        if are_one_line(routes[a], hops[a], routes[b], hops[b]):
            old, new = line[b], line[a]
            line = {route: new if of == old else of for route, of in line.items()}
    lines: dict[str, set[str]] = defaultdict(set)
    for route, ridden in hops.items():
        for at in stations_on(ridden):
            lines[at].add(line[route])
    return lines


def are_one_line(a: Route, hops_a: Hops, b: Route, hops_b: Hops) -> bool:
    if a.colour != b.colour or not stations_on(hops_a) & stations_on(hops_b):
        return False
    track_a, track_b = track(hops_a), track(hops_b)
    share_track = 2 * len(track_a & track_b) > min(len(track_a), len(track_b))
    if len(track_a) == len(hops_a) and len(track_b) == len(hops_b):
        return share_track or a.name == b.name
    return share_track and a.name == b.name


def track(hops: Hops) -> set[frozenset[str]]:
    """Has fewer members than `hops` unless the route runs one way."""
    return {frozenset(hop) for hop in hops}


def stations_on(hops: Hops) -> set[str]:
    return {station for hop in hops for station in hop}
