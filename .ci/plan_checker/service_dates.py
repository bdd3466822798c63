"""Which services run on which date."""

from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

from .tables import rows

WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"


def read_services(feed: Path) -> dict[date, frozenset[str]]:
    running: dict[date, set[str]] = defaultdict(set)
    columns = f"service_id start_date end_date {WEEKDAYS}"
    for service, start, end, *weekdays in rows(feed, "calendar.txt", columns):
        day, last = date.fromisoformat(start), date.fromisoformat(end)
        while day <= last:
            if weekdays[day.weekday()] == "1":
                running[day].add(service)
            day += timedelta(1)
    columns = "service_id date exception_type"
    for service, written, exception in rows(feed, "calendar_dates.txt", columns):
        services = running[date.fromisoformat(written)]
        if exception == "1":
            services.add(service)
        else:
            services.discard(service)
    return {day: frozenset(services) for day, services in running.items()}
