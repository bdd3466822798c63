"""The CSV tables of a feed, from a folder or a zip."""

import csv
import io
import zipfile
from collections.abc import Iterator
from functools import cache
from operator import itemgetter
from pathlib import Path, PurePosixPath


def text_of(feed: Path, name: str) -> str:
    if feed.is_dir():
        file = feed / name
        return file.read_text("utf-8-sig") if file.exists() else ""
    with zipfile.ZipFile(feed) as archive:
        for member in archive.namelist():
            if PurePosixPath(member).name == name:
                return archive.read(member).decode("utf-8-sig")
    return ""


def rows(feed: Path, name: str, columns: str) -> Iterator[list[str]]:
    """The cells of two or more columns. A missing column is blank, a missing file empty."""
    reader = csv.reader(io.StringIO(text_of(feed, name), newline=""))
    titles = [title.strip() for title in next(reader, [])]
    pick = itemgetter(
        *(titles.index(c) if c in titles else -1 for c in columns.split())
    )
    padding = [""] * len(titles)
    for row in reader:
        if any(row):
            yield [cell.strip() for cell in pick(row + padding)]


@cache
def seconds(time: str) -> int:
    hours, minutes, *rest = (int(part) for part in time.split(":"))
    return hours * 3600 + minutes * 60 + sum(rest)


def clock(time: int) -> str:
    return f"{time // 3600:02}:{time // 60 % 60:02}:{time % 60:02}"
