"""Generates a plan with every kind of change from a timetable, with no regard for the rules."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

COLUMNS = (
    "trip_id,shift,from_stop_sequence,trip_change,copy_of,from_stop,to_stop,"
    "skip_stops,set_down_only"
)
FEWEST_CALLS = 6

Row = dict[str, str]


class Trip(NamedTuple):
    name: str
    start: str
    stations: list[str]
    sequences: list[str]


def directions(timetable: Path) -> list[list[Trip]]:
    """The trips of each, by start, from the table that `export` writes."""
    found: dict[tuple[str, str], dict[str, Trip]] = defaultdict(dict)
    with timetable.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            trips, name = found[row["line"], row["direction"]], row["trip_id"]
            trip = trips.setdefault(name, Trip(name, row["departure_time"], [], []))
            trip.stations.append(row["station_id"])
            trip.sequences.append(row["stop_sequence"])
    return [list(trips.values()) for trips in found.values()]


def changes_to_last_trains(trips: list[Trip], awaited: set[str]) -> Iterator[Row]:
    *_, cancelled, cut, last = trips
    at = last.stations
    copy = {"trip_change": "add", "copy_of": last.name}
    yield copy | {"shift": "600"}
    yield copy | {"shift": "1200", "skip_stops": at[1], "set_down_only": "all"}
    yield copy | {"shift": "1800", "from_stop": at[1], "to_stop": at[-2]}
    if last.name not in awaited:
        yield {"trip_id": last.name, "shift": "60"}
        hold = {"shift": "30", "from_stop_sequence": last.sequences[2]}
        yield {"trip_id": last.name} | hold
    ends = {"from_stop": cut.stations[1], "to_stop": cut.stations[-3]}
    yield {"trip_id": cut.name, "trip_change": "cut"} | ends
    yield {"trip_id": cancelled.name, "trip_change": "cancel"}


def extension(trips: list[Trip], free: list[Trip]) -> Iterator[Row]:
    """Of the last free trip that ends where another goes on."""
    onward = {
        (a, b): trip.stations[-1]
        for trip in trips
        for a, b in zip(trip.stations, trip.stations[1:-1], strict=False)
    }
    for trip in reversed(free):
        end = onward.get((trip.stations[-2], trip.stations[-1]))
        if end and end not in trip.stations:
            yield {"trip_id": trip.name, "trip_change": "extend", "to_stop": end}
            return


def followed_in_blocks(trips: list[Trip], blocks: dict[str, str]) -> set[str]:
    in_blocks = sorted((t.start, t.name) for t in trips if blocks.get(t.name))
    last = {blocks[name]: name for _, name in in_blocks}
    return {name for _, name in in_blocks} - set(last.values())


def write_plan(timetable: Path, plan: Path, blocks: dict[str, str]) -> None:
    """No trip finishes later if its vehicle works on, as that would be in two places at once."""
    every = directions(timetable)
    awaited = followed_in_blocks([trip for trips in every for trip in trips], blocks)
    with plan.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS.split(","))
        writer.writeheader()
        for trips in every:
            plain = [
                trip
                for trip in trips
                if FEWEST_CALLS <= len(trip.stations) == len(set(trip.stations))
            ]
            changed = plain[-3:] if len(plain) >= 3 else []
            if changed:
                writer.writerows(changes_to_last_trains(changed, awaited))
            free = [t for t in trips if t not in changed and t.name not in awaited]
            writer.writerows(extension(trips, free))
