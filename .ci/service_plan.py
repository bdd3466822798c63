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
    stations: list[str]
    sequences: list[str]


def directions(timetable: Path) -> list[list[Trip]]:
    """The trips of each, by start, from the table that `export` writes."""
    found: dict[tuple[str, str], dict[str, Trip]] = defaultdict(dict)
    with timetable.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            trips, name = found[row["line"], row["direction"]], row["trip_id"]
            trip = trips.setdefault(name, Trip(name, [], []))
            trip.stations.append(row["station_id"])
            trip.sequences.append(row["stop_sequence"])
    return [list(trips.values()) for trips in found.values()]


def changes_to_last_trains(trips: list[Trip]) -> Iterator[Row]:
    *_, cancelled, cut, last = trips
    at = last.stations
    copy = {"trip_change": "add", "copy_of": last.name}
    yield copy | {"shift": "600"}
    yield copy | {"shift": "1200", "skip_stops": at[1], "set_down_only": "all"}
    yield copy | {"shift": "1800", "from_stop": at[1], "to_stop": at[-2]}
    yield {"trip_id": last.name, "shift": "60"}
    yield {"trip_id": last.name, "shift": "30", "from_stop_sequence": last.sequences[2]}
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


def write_plan(timetable: Path, plan: Path) -> None:
    with plan.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS.split(","))
        writer.writeheader()
        for trips in directions(timetable):
            plain = [
                trip
                for trip in trips
                if FEWEST_CALLS <= len(trip.stations) == len(set(trip.stations))
            ]
            changed = plain[-3:] if len(plain) >= 3 else []
            if changed:
                writer.writerows(changes_to_last_trains(changed))
            writer.writerows(extension(trips, [t for t in trips if t not in changed]))
