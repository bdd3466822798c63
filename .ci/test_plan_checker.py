"""Each check of the plan checker passes at its limit and fails just beyond it.

The feeds are made up. Their stations A, B, C and D lie over 2 km apart, and E is 111 m from C.
"""

import random
import tempfile
import unittest
from datetime import date
from pathlib import Path

from plan_checker.changes import Changes
from plan_checker.comparison import Comparison
from plan_checker.feed import Feed
from plan_checker.price import Price, price
from plan_checker.rules import breaches
from plan_checker.search import NEVER, Search
from plan_checker.tables import clock, seconds
from plan_checker.trains import Train
from validate_plans import differences

WEDNESDAY = date(2026, 9, 16)
FIXED_TABLES = {
    "stops": "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\n"
    "A,A,50,8\nB,B,50,8.03,1\nB1,B,50,8.03,0,B\nB2,B,50,8.03,0,B\n"
    "C,C,50,8.06\nD,D,50.02,8.03\nE,E,50.001,8.06",
    "routes": "route_id,route_short_name,route_type\nR,R,1\nS,S,1\nBUS,BUS,3",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nALL,1,1,1,1,1,1,1,20260914,20260920\n"
    "FRI,0,0,0,0,1,0,0,20260914,20260920\nREST,1,1,1,1,0,1,1,20260914,20260920",
}
TITLES = {
    "trips": "trip_id,route_id,service_id,block_id",
    "stop_times": "trip_id,stop_sequence,stop_id,arrival_time,departure_time",
    "transfers": "from_stop_id,to_stop_id,transfer_type,min_transfer_time,"
    "from_trip_id,to_trip_id",
    "frequencies": "trip_id,start_time,end_time,headway_secs",
    "pathways": "from_stop_id,to_stop_id,is_bidirectional,traversal_time,length",
}


def feed(*trips: str, **tables: str) -> Feed:
    """A trip is its row of trips.txt, its start and its stops, which are 5 minutes apart."""
    tables |= {"trips": "", "stop_times": ""}
    for trip in trips:
        row, start, *stops = trip.split()
        tables["trips"] += f"{row}\n"
        for at, stop in enumerate(stops):
            time = clock(seconds(start) + 300 * at)
            tables["stop_times"] += f"{row.split(',')[0]},{at},{stop},{time},{time}\n"
    titled = {name: f"{TITLES[name]}\n{text}" for name, text in tables.items()}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (FIXED_TABLES | titled).items():
            Path(folder, f"{name}.txt").write_text(text)
        return Feed(Path(folder))


def broken(published: Feed, exported: Feed) -> set[str]:
    return {breach.rule for _, breach in breaches(published, exported)}


def moved(others: list[str], trip: str, *starts: str, **tables: str) -> list[Feed]:
    """A feed for each start of the one trip that has `{}` in its place."""
    return [feed(*others, trip.format(start), **tables) for start in starts]


def price_at(time: str, published: Feed, exported: Feed) -> Price:
    night = Comparison(published, exported, WEDNESDAY)
    return price(night, seconds(time), seconds(time))


class Rules(unittest.TestCase):
    def assert_limit(self, rule: str, feeds: list[Feed]) -> None:
        published, at_limit, beyond = feeds
        self.assertEqual(broken(published, at_limit), set())
        self.assertEqual(broken(published, beyond), {rule})

    def test_a_gap_may_grow_by_five_minutes(self) -> None:
        ahead, last = ["a,R,ALL 22:00 A B1"], "b,S,ALL {} A B1 D"
        self.assert_limit("gap", moved(ahead, last, "23:00", "23:05", "23:05:01"))

    def test_a_gap_of_over_an_hour_is_exempt(self) -> None:
        feeds = moved(["a,R,ALL 22:00 A B1"], "b,R,ALL {} A B1", "23:00:01", "23:30")
        self.assertEqual(broken(*feeds), set())

    def test_headways_hold_or_stay_as_close_as_published(self) -> None:
        last, trip = ["b,R,ALL 23:00 A B1"], "a,S,ALL {} A B1"
        self.assert_limit("headway", moved(last, trip, "22:55", "22:58", "22:58:01"))
        self.assert_limit("headway", moved(last, trip, "22:59", "22:58:30", "22:59:01"))

    def test_only_trains_published_together_may_pass_each_other(self) -> None:
        other, trip = ["b,R,ALL 23:00 A B1"], "a,R,ALL {} A B1"
        self.assertEqual(broken(*moved(other, trip, "22:57", "23:03")), {"headway"})
        self.assertEqual(broken(*moved(other, trip, "23:00", "23:03")), set())
        self.assertEqual(broken(*moved(other, trip, "23:00", "22:57")), set())

    def test_a_vehicle_has_time_to_turn(self) -> None:
        starts = "23:00", "23:02", "23:02:01"
        in_block = moved(["b,R,ALL,k 23:10 B1 A"], "a,R,ALL,k {} A B1", *starts)
        self.assert_limit("turn-round", in_block)
        for row in (",,4,,a,b", ",,5,,a,b"):
            back, out = ["b,R,ALL 23:10 B1 A"], "a,R,ALL {} A B1"
            self.assert_limit("turn-round", moved(back, out, *starts, transfers=row))

    def test_a_timed_transfer_is_kept_if_it_worked(self) -> None:
        onward, feeder = ["b,S,ALL 23:06 B2 D"], "a,R,ALL {} A B1"
        for row in ("B1,B2,1,,a,b", "B,B,1"):
            feeds = moved(onward, feeder, "23:00", "23:01", "23:01:01", transfers=row)
            self.assert_limit("timed transfer", feeds)
            missed = moved(onward, feeder, "23:02", "23:03", transfers=row)
            self.assertEqual(broken(*missed), set())

    def test_a_renamed_copy_may_keep_another_date_as_published(self) -> None:
        friday = "f,R,FRI 23:05 A B1"
        published, everywhere = moved([friday], "a,R,ALL {} A B1", "23:00", "23:05")
        found = {(on.isoweekday(), b.rule) for on, b in breaches(published, everywhere)}
        self.assertEqual(found, {(5, "headway")})
        split = feed(friday, "a,R,REST 23:05 A B1", "copy,R,FRI 23:00 A B1")
        self.assertEqual(broken(published, split), set())
        lost = feed(friday, "a,R,REST 23:05 A B1")
        self.assertEqual(broken(published, lost), {"trains"})

    def test_a_departure_may_leave_its_band(self) -> None:
        band = "a,R,ALL 06:00 A B1"
        published = feed(band, frequencies="a,22:00,23:00,1200")
        shorter, last = "a,22:00,22:40,1200", "last,R,ALL {} A B1"
        exports = moved([band], last, "22:45", "22:45:01", frequencies=shorter)
        self.assert_limit("gap", [published, *exports])

    def test_the_small_hours_end_the_night_before(self) -> None:
        evening, night = ["a,R,ALL 23:50 A B1"], "b,R,FRI {} A B1"
        published, exported = moved(evening, night, "00:10", "00:16")
        found = {(on.isoweekday(), b.rule) for on, b in breaches(published, exported)}
        self.assertEqual(found, {(4, "gap")})

    def test_buses_are_left_out(self) -> None:
        others = ["a,BUS,ALL 23:00 A B1", "r,R,ALL 23:00 A B1"]
        feeds = moved(others, "b,BUS,ALL {} A B1", "23:10", "23:30")
        self.assertEqual(broken(*feeds), set())


class OtherTrains(unittest.TestCase):
    """Exports that add, extend, cut and cancel trains."""

    def broken(self, published: Feed, exported: Feed) -> set[str]:
        return {b.rule for _, b in breaches(published, exported, other_trains=True)}

    def test_an_added_train_keeps_its_headway_on_either_side(self) -> None:
        last = "a,R,ALL 23:00 A B1 C"
        for start, rules in (
            ("22:58", set()),
            ("22:58:01", {"headway"}),
            ("23:01:59", {"headway"}),
            ("23:02", set()),
        ):
            exported = feed(last, f"new,S,ALL {start} A B1")
            self.assertEqual(self.broken(feed(last), exported), rules, start)
            self.assertEqual(broken(feed(last), exported), {"trains"})

    def test_an_extension_keeps_its_headway(self) -> None:
        for start, rules in (("23:07", set()), ("23:06:59", {"headway"})):
            other = f"b,R,ALL {start} B1 C"
            feeds = moved([other], "a,R,ALL 23:00 A B1 {}", "", "C")
            self.assertEqual(self.broken(*feeds), rules)

    def test_a_cancelled_train_may_leave_a_gap_five_minutes_longer(self) -> None:
        for last, rules in (("23:15", set()), ("23:15:01", {"gap"})):
            ends = "a,R,ALL 23:00 A B1 C", f"c,R,ALL {last} A B1 C"
            published = feed(*ends, "b,R,ALL 23:10 A B1 C")
            self.assertEqual(self.broken(published, feed(*ends)), rules)
            cut = feed(*ends, "b,R,ALL 23:15 B1 C")
            self.assertEqual(self.broken(published, cut), rules)
            filled = feed(*ends, "new,R,ALL 23:07 A B1 C")
            self.assertEqual(self.broken(published, filled), set())

    def test_no_gap_counts_after_the_last_train_that_stays(self) -> None:
        first = "a,R,ALL 23:00 A B1"
        feeds = feed(first, "b,R,ALL 23:05 A B1"), feed(first, "new,R,ALL 23:50 A B1")
        self.assertEqual(self.broken(*feeds), set())

    def test_extra_running_counts_new_parts_less_lost_ones_and_no_shift(self) -> None:
        published = feed(
            "a,R,ALL 22:00 A B1", "b,R,ALL 22:30 A B1 C D", "c,S,ALL 23:00 B2 D"
        )
        exported = feed(
            "a,R,ALL 22:01 A B1 C D", "b,R,ALL 22:35 B1 C D", "n,R,ALL 23:00 A B1 C D"
        )
        night = Comparison(published, exported, WEDNESDAY, other_trains=True)
        found = price(night, seconds("23:00"), seconds("23:00"))
        self.assertEqual(found.extra_running_minutes, 10 - 5 - 5 + 15)
        self.assertEqual((found.before, found.after, found.train_minutes), (1, 6, 1))


class Prices(unittest.TestCase):
    def test_three_wait_for_the_two_who_are_gained(self) -> None:
        others = ["a,R,ALL 23:00 A B1", "early,S,ALL 22:40 B2 D C"]
        feeds = moved(others, "b,S,ALL {} B2 D C", "23:00", "23:10")
        self.assertEqual(price_at("23:00", *feeds), Price(4, 6, 30, 3, 1800, 10))
        self.assertEqual(price_at("23:00", *feeds[::-1]), Price(6, 4, -30, 0, 0, 0))

    def test_the_walk_at_a_change(self) -> None:
        for tables, just_in_time in (
            ({}, "23:08"),
            ({"transfers": "B,B,2,30\nB1,B2,2,60"}, "23:06"),
            ({"transfers": "B1,B2,1"}, "23:05"),
            ({"pathways": "B2,B1,1,,25"}, "23:05:21"),
        ):
            starts = clock(seconds(just_in_time) - 1), just_in_time
            feeds = moved(["a,R,ALL 23:00 A B1"], "b,S,ALL {} B2 D", *starts, **tables)
            self.assertEqual(price_at("23:00", *feeds)[:2], (2, 3), tables)

    def test_staying_aboard_needs_no_walk_unless_it_is_forbidden(self) -> None:
        for row, served in (("", 3), (",,5,,a,b", 2)):
            trips = "a,R,ALL,k 23:00 A B1", "b,S,ALL,k 23:06 B2 D"
            night = feed(*trips, transfers=row)
            self.assertEqual(price_at("23:00", night, night).before, served)

    def test_a_guessed_link_ends_a_journey_and_needs_no_train(self) -> None:
        feeds = moved(["b,S,ALL 20:00 E D"], "a,R,ALL {} A C", "23:00", "23:01")
        self.assertEqual(price_at("23:00", *feeds), Price(4, 4, 2, 0, 0, 1))

    def test_a_report_must_agree(self) -> None:
        measured = Price(4, 6, 1000, 3, 1800, 10)
        close = measured._asdict() | {"delay_to_others_minutes": 1004}
        self.assertEqual(list(differences(close, measured)), [])
        for field, value in measured._asdict().items():
            wrong = close | {field: value * 1.006 + 0.1}
            self.assertEqual(len(list(differences(wrong, measured))), 1, field)


def plain_arrivals(
    trains: list[Train], changes: Changes, origin: str, time: int
) -> dict[str, int]:
    """Boards every train that can be caught, over and over. Knows no blocks or bans."""
    station = changes.station
    ready = {at: time for at in changes.walks if station[at.stop] == origin}
    for source, target, walk in changes.links():
        if station[source.stop] == origin:
            ready[target] = min(time + walk, ready.get(target, NEVER))
    reached = list(ready.items())
    for train in trains * len(trains):
        aboard = False
        for call, at in enumerate(changes.platforms(train)):
            for target, walk in changes.walks[at].items() if aboard else ():
                there = train.arrivals[call] + walk
                ready[target] = min(there, ready.get(target, NEVER))
                reached.append((target, there))
            aboard |= ready.get(at, NEVER) <= train.departures[call]
    latest_first = sorted(reached, key=lambda visit: -visit[1])
    arrivals = {station[at.stop]: there for at, there in latest_first}
    return arrivals | {origin: NEVER}


class Searches(unittest.TestCase):
    def test_the_scan_equals_a_plain_search(self) -> None:
        journeys = 0
        for seed in range(100):
            pick = random.Random(seed)
            trips = [
                f"{n},{pick.choice('RS')},ALL 23:{pick.randrange(30):02} "
                + " ".join(pick.sample(["A", "B1", "B2", "C", "D", "E"], 3))
                for n in range(6)
            ]
            made = feed(*trips)
            trains, time = made.night(WEDNESDAY), seconds("23:05")
            changes = Changes(made, trains)
            search = Search(trains, changes, {t: t for t in trains}, time)
            for origin, row in zip(search.stations, search.arrivals(time), strict=True):
                plain = plain_arrivals(trains, changes, origin, time)
                expected = [plain.get(station, NEVER) for station in search.stations]
                self.assertEqual(list(row), expected, seed)
                journeys += sum(arrival < NEVER for arrival in expected)
        self.assertGreater(journeys, 1000)


if __name__ == "__main__":
    unittest.main()
