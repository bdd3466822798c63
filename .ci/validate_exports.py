"""Fails if an outside GTFS validator finds an error in an export that its source did not have."""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import gtfs_guru
from plan_checker.tables import rows
from service_plan import write_plan

FEEDS = Path(__file__).parent.parent.parent / "shared" / "feeds"
TIMETABLES = FEEDS.parent / "timetables"
IMPORTS = [
    "kobe",
    "fukuoka",
    "hyderabad/red-wk.csv --stations hyderabad/stops_simple.csv",
    "first-last/guangzhou.csv --stations first-last/guangzhou-stations.csv",
    "first-last/shanghai.csv first-last/shanghai-fri-sat.csv",
]
SAMPLES = ["shenzhen-2013", "beijing-2018", "four-lines", "railway-3"]
# One feed of listed trips, and one of frequencies and small hours.
SPLIT = {"bart": "tue,wed", "madrid": "2021-08-01..2021-08-31"}
KINDS = ["added", "extended", "cut", "cancelled"]


def errors(feed: Path) -> Counter[str]:
    """A trip's copy for the dates left as published repeats its errors, which count once."""
    found = [
        (notice.code, str(notice.context().get("tripId", "")))
        for notice in gtfs_guru.validate(str(feed)).errors()
    ]
    of_copies = {(code, f"{trip}-published") for code, trip in found}
    return Counter(code for code, trip in found if (code, trip) not in of_copies)


def run(program: str, *arguments: str | Path) -> dict[str, object]:
    done = subprocess.run(
        [program, *arguments, "--json"], check=True, capture_output=True
    )
    report: dict[str, object] = json.loads(done.stdout)
    return report


def is_clean(
    program: str, network: str, flags: list[str], known: Counter[str], on: str = ""
) -> bool:
    """With `on`, the export must also have split the calendar."""
    dates = ["--on", on] if on else []
    with tempfile.TemporaryDirectory() as folder:
        plan, out = Path(folder, "plan.csv"), Path(folder, "out.zip")
        run(program, "optimize", network, *flags, "--time-limit", "0", "--out", plan)
        moved = run(
            program, "export", network, *flags, *dates, "--plan", plan, "--out", out
        )
        new = errors(out) - known
    name = " ".join([Path(network).name, *flags, *dates])
    changed, left = moved["dates_changed"], moved["dates_left_as_published"]
    print(
        f"{name}: {moved['trips_changed']} trips moved, {changed} dates changed and"
        f" {left} left, new errors: {dict(new) or 'none'}"
    )
    return not new and (not on or bool(changed and left))


def imports_cleanly(program: str, words: str) -> bool:
    """Neither the imported feed nor the export of its plan may have any error."""
    files = [word if word[0] == "-" else TIMETABLES / word for word in words.split()]
    with tempfile.TemporaryDirectory() as folder:
        feed = Path(folder, Path(words.split()[0]).stem + ".zip")
        run(program, "import", *files, "--out", feed)
        found = errors(feed)
        print(f"{feed.name}: imported, errors: {dict(found) or 'none'}")
        return is_clean(program, str(feed), [], Counter()) and not found


def blocks_of(feed: Path) -> dict[str, str]:
    listed = rows(feed, "trips.txt", "trip_id block_id") if feed.exists() else []
    return {trip: block for trip, block in listed if block}


def is_clean_with_other_trains(
    program: str,
    network: str,
    known: Counter[str],
    on: str = "",
    *,
    extends: bool = True,
) -> bool:
    """A plan of every kind of change. Only a network with a short turn can have one extended."""
    dates = ["--on", on] if on else []
    with tempfile.TemporaryDirectory() as folder:
        timetable, plan = Path(folder, "timetable.csv"), Path(folder, "plan.csv")
        out = Path(folder, "out.zip")
        run(program, "export", network, "--out", timetable)
        write_plan(timetable, plan, blocks_of(Path(network)))
        report = run(program, "export", network, *dates, "--plan", plan, "--out", out)
        new = errors(out) - known
    counts = {kind: report[f"trains_{kind}"] for kind in KINDS}
    changed, left = report["dates_changed"], report["dates_left_as_published"]
    print(
        f"{' '.join([Path(network).name, *dates])}: trains {counts}, {changed} dates"
        f" changed and {left} left, new errors: {dict(new) or 'none'}"
    )
    has_all = all(
        count or kind == "extended" and not extends for kind, count in counts.items()
    )
    return not new and has_all and (not on or bool(changed and left))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument(
        "--all", action="store_true", help="add and cancel trains in every feed"
    )
    options = parser.parse_args()
    program = options.program
    results = [is_clean(program, f"sample:{name}", [], Counter()) for name in SAMPLES]
    results.append(
        is_clean_with_other_trains(
            program, "sample:shenzhen-2013", Counter(), extends=False
        )
    )
    if TIMETABLES.is_dir():
        results.extend(imports_cleanly(program, words) for words in IMPORTS)
    for feed in sorted(FEEDS.glob("*.zip")):
        known = errors(feed)
        results.append(is_clean(program, str(feed), [], known))
        if feed.stem in SPLIT:
            on = SPLIT[feed.stem]
            results.append(is_clean(program, str(feed), [], known, on))
            extends = feed.stem == "bart"
            results.append(
                is_clean_with_other_trains(
                    program, str(feed), known, on, extends=extends
                )
            )
        if feed.stem == "madrid":
            results.append(
                is_clean(program, str(feed), ["--small-hours-as-night"], known)
            )
        if options.all:
            results.append(
                is_clean_with_other_trains(program, str(feed), known, extends=False)
            )
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
