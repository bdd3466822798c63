"""Fails if, on a real feed, the exported plan breaks a rule or costs other than is said."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from plan_checker.comparison import Comparison
from plan_checker.feed import Feed
from plan_checker.price import Price, price, searches, served
from plan_checker.rules import Breach, breaches
from plan_checker.tables import rows, seconds

DATES = {
    "bart": "2023-05-17",
    "beijing": "2026-09-16",
    "bengaluru": "2024-09-18",
    "delhi": "2024-03-13",
    "hyderabad": "2026-09-16",
    "madrid": "2021-09-15",
    "mexico-city": "2019-03-13",
    "new-york": "2018-09-12",
}
FEEDS = Path(__file__).resolve().parent.parent.parent / "shared" / "feeds"
CASE = "beijing-56"
EXTRA_RUNNING = 300
DELAY_TOLERANCE = 0.005
# A report may round minutes to one decimal.
ROUNDING = 0.051
LEAST_GAIN_KEPT = 0.9
EXAMPLES_OF_A_RULE = 3

Report = dict[str, Any]


def run(*command: str | Path) -> Report:
    done = subprocess.run([*command, "--json"], check=False, capture_output=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))}\n{done.stderr.decode()}")
    report: Report = json.loads(done.stdout)
    return report


def hours_of(report: Report) -> tuple[int, int]:
    first, last = re.findall(r"\d+:\d\d(?::\d\d)?", report["demand"])
    return seconds(first), seconds(last)


def summarised(found: list[tuple[date, Breach]]) -> Iterator[str]:
    for rule, count in Counter(breach.rule for _, breach in found).items():
        examples = [f"{on}: {b.detail}" for on, b in found if b.rule == rule]
        for example in examples[:EXAMPLES_OF_A_RULE]:
            yield f"{rule} (one of {count}) on {example}"


def differences(report: Report, measured: Price) -> Iterator[str]:
    for field, value in measured._asdict().items():
        allowed = ROUNDING
        if field == "delay_to_others_minutes":
            allowed = max(allowed, DELAY_TOLERANCE * abs(value))
        stated = report.get(field)
        if stated is None or abs(stated - value) > allowed:
            yield f"{field} is reported as {stated} and measured as {value}"


def faults(program: str, name: str, feeds: Path, effort: list[str]) -> Iterator[str]:
    source = feeds / f"{name}.zip"
    network = [str(source), "--date", DATES[name]]
    with tempfile.TemporaryDirectory() as folder:
        plan, out = Path(folder, "plan.csv"), Path(folder, "planned.zip")
        optimize = [program, "optimize", *network, *effort]
        report = run(*optimize, "--out", plan)
        unlimited = run(*optimize, "--max-gap-increase", "none")
        run(program, "export", *network, "--plan", plan, "--out", out)
        published, exported = Feed(source), Feed(out)
    found = list(breaches(published, exported))
    yield from summarised(found)
    if any(breach.rule == "trains" for _, breach in found):
        return

    night = Comparison(published, exported, date.fromisoformat(DATES[name]))
    measured = price(night, *hours_of(report))
    gain, most = (r["after"] - r["before"] for r in (report, unlimited))
    print(
        f"{name}: {len(night.moved)} trains moved, gain {gain} ({most} with any gap),"
        f" delay to others {measured.delay_to_others_minutes:.1f} min,"
        f" {measured.passengers_delayed} delayed, longest gap {measured.longest_gap} s,"
        f" {measured.train_minutes:.1f} train-minutes, {len(found)} breaches",
        flush=True,
    )
    yield from differences(report, measured)
    if gain < LEAST_GAIN_KEPT * most:
        yield f"the plan keeps only {gain / most:.1%} of the gain"


def faults_of_case(program: str, feeds: Path, effort: list[str]) -> Iterator[str]:
    """Of a plan that may only add and extend trains."""
    source, case = feeds / "beijing.zip", feeds.parent / "cases" / CASE
    on, demand = DATES["beijing"], case / "demand.csv"
    flags = ["--date", on, "--link-radius", "0", "--demand", str(demand)]
    network = [str(source), *flags, "--rules", str(case / "rules.csv")]
    limits = ["--budget", "0", "--extra-running", str(EXTRA_RUNNING)]
    with tempfile.TemporaryDirectory() as folder:
        plan, out = Path(folder, "plan.csv"), Path(folder, "planned.zip")
        report = run(program, "optimize", *network, *limits, *effort, "--out", plan)
        run(program, "export", *network, "--plan", plan, "--out", out)
        afresh = run(program, "access", out, *flags)["passengers_served"]
        published, exported = Feed(source), Feed(out)
    # The case's rules set no limit on gaps.
    found = breaches(published, exported, other_trains=True)
    yield from summarised([(day, b) for day, b in found if b.rule != "gap"])

    night = Comparison(published, exported, date.fromisoformat(on), other_trains=True)
    times = (time for _, time in rows(case, demand.name, "origin time"))
    _, planned = searches(night, min(map(seconds, times)), link_radius=0)
    home, minutes = served(planned, demand), night.extra_running() / 60
    print(
        f"{CASE}: {len(night.added)} trains added and {len(night.moved)} changed,"
        f" {minutes:.1f} minutes of extra running, {home} home ({report['before']} before)",
        flush=True,
    )
    if not report["before"] < report["after"] == afresh == home:
        yield f"{report['after']} are reported home, {afresh} afresh and {home} measured"
    if abs(report["extra_running_minutes"] - minutes) > ROUNDING:
        yield f"the extra running is reported as {report['extra_running_minutes']}"
    if minutes > EXTRA_RUNNING:
        yield f"the extra running is over {EXTRA_RUNNING} minutes"
    if any(night.finish_delay(train) > 0 for train in night.moved):
        yield "a published train runs later, on a budget of 0"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--iterations", help="of each search, in place of its 10 s")
    parser.add_argument("--feeds", type=Path, default=FEEDS, help="the folder of zips")
    names = [*DATES, CASE]
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    options = parser.parse_args()
    effort = ["--iterations", options.iterations] if options.iterations else []
    failed = False
    for name in options.only:
        if name == CASE:
            found = faults_of_case(options.program, options.feeds, effort)
        else:
            found = faults(options.program, name, options.feeds, effort)
        for fault in list(found):
            print(f"  {name}: {fault}", flush=True)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
