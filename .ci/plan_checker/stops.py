"""Stops, the distances between them, and the stations that they form."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .tables import rows

EARTH_RADIUS = 6_371_000
SAME_NAME_METRES = 500

Position = tuple[float, float]


@dataclass(frozen=True)
class Stop:
    name: str
    position: Position | None
    location_type: str
    parent: str


def read_stops(feed: Path) -> dict[str, Stop]:
    columns = "stop_id stop_name stop_lat stop_lon location_type parent_station"
    return {
        stop: Stop(
            "".join(name.casefold().split()),
            (float(lat), float(lon)) if lat and lon else None,
            kind or "0",
            parent,
        )
        for stop, name, lat, lon, kind, parent in rows(feed, "stops.txt", columns)
    }


def metres(a: Stop, b: Stop) -> float | None:
    if a.position is None or b.position is None:
        return None
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a.position, *b.position))
    haversine = (
        math.sin((lat_b - lat_a) / 2) ** 2
        + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    )
    return 2 * EARTH_RADIUS * math.asin(math.sqrt(haversine))


def within(a: Stop, b: Stop, limit: float) -> bool:
    distance = metres(a, b)
    return distance is not None and distance <= limit


def stations_of(stops: dict[str, Stop], used: Iterable[str]) -> dict[str, str]:
    """The id of each used stop's station."""
    station = {stop: stops[stop].parent for stop in sorted(used)}
    named: dict[str, list[str]] = defaultdict(list)
    for parent in sorted(set(station.values()) - {""}):
        named[stops[parent].name].append(parent)
    for stop in [stop for stop, parent in station.items() if not parent]:
        namesakes = named[stops[stop].name]
        near = [s for s in namesakes if within(stops[s], stops[stop], SAME_NAME_METRES)]
        station[stop] = near[0] if near else stop
        if not near:
            namesakes.append(stop)
    return station
