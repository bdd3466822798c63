"""The rows of transfers.txt, and the quickest ways through pathways.txt."""

import heapq
import math
from collections import defaultdict
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from .stops import Stop
from .tables import rows

METRES_PER_SECOND = 1.2
BOARDING_AREA = "4"


class Kind(IntEnum):
    RECOMMENDED = 0
    TIMED = 1
    MINIMUM_TIME = 2
    FORBIDDEN = 3
    IN_SEAT = 4
    RE_BOARD = 5


class End(NamedTuple):
    """One side of a row. A blank field fits anything."""

    stop: str
    route: str
    trip: str

    def fits(self, route: str, trip: str) -> bool:
        return self.route in ("", route) and self.trip in ("", trip)


class Transfer(NamedTuple):
    source: End
    target: End
    kind: Kind
    time: int | None


def read_transfers(feed: Path) -> list[Transfer]:
    columns = (
        "transfer_type min_transfer_time from_stop_id from_route_id from_trip_id"
        " to_stop_id to_route_id to_trip_id"
    )
    return [
        Transfer(
            End(*ends[:3]),
            End(*ends[3:]),
            Kind(int(kind or 0)),
            int(time) if time else None,
        )
        for kind, time, *ends in rows(feed, "transfers.txt", columns)
    ]


def walking_time(distance: float) -> int:
    return math.ceil(distance / METRES_PER_SECOND)


class Pathways:
    def __init__(self, feed: Path, stops: dict[str, Stop]) -> None:
        self.ways: dict[str, list[tuple[int, str]]] = defaultdict(list)
        columns = "from_stop_id to_stop_id is_bidirectional traversal_time length"
        for *ends, both_ways, time, length in rows(feed, "pathways.txt", columns):
            a, b = (
                stops[end].parent if stops[end].location_type == BOARDING_AREA else end
                for end in ends
            )
            takes = int(time) if time else walking_time(float(length or 0))
            self.ways[a].append((takes, b))
            if both_ways == "1":
                self.ways[b].append((takes, a))

    def quickest(self, source: str, target: str) -> int | None:
        queue, seen = [(0, source)], set()
        while queue:
            time, at = heapq.heappop(queue)
            if at == target:
                return time
            if at not in seen:
                seen.add(at)
                for takes, onward in self.ways[at]:
                    heapq.heappush(queue, (time + takes, onward))
        return None
