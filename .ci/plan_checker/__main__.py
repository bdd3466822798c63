"""python -m plan_checker PUBLISHED EXPORTED DATE HH:MM-HH:MM"""

import sys
from datetime import date
from pathlib import Path

from .comparison import Comparison
from .feed import Feed
from .price import price
from .rules import breaches
from .tables import seconds


def main(source: str, export: str, day: str, hours: str) -> int:
    published, exported = Feed(Path(source)), Feed(Path(export))
    found = list(breaches(published, exported, other_trains=True))
    for on, breach in found:
        print(f"{on}: {breach.rule}: {breach.detail}")
    if all(breach.rule != "trains" for _, breach in found):
        night = Comparison(
            published, exported, date.fromisoformat(day), other_trains=True
        )
        print(price(night, *map(seconds, hours.split("-"))))
    return 1 if found else 0


sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 5 else __doc__)
