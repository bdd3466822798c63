"""Which train a vehicle works next, and where its passengers may stay aboard."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from .trains import Train
from .transfers import Kind, Transfer

LONGEST_WAIT_ABOARD = 600

Turn = tuple[Train, Train]


def block_turns(trains: list[Train]) -> Iterator[Turn]:
    blocks: dict[tuple[str, bool], list[Train]] = defaultdict(list)
    for train in trains:
        if train.block:
            blocks[train.block, train.of_next_date].append(train)
    for block in blocks.values():
        yield from pairwise(sorted(block, key=lambda train: (train.start, train.end)))


def linked_turns(
    trains: list[Train], transfers: list[Transfer], *kinds: Kind
) -> Iterator[Turn]:
    of_trip: dict[str, list[Train]] = defaultdict(list)
    for train in trains:
        of_trip[train.trip].append(train)
    for row in transfers:
        if row.kind not in kinds:
            continue
        arriving, leaving = of_trip[row.source.trip], of_trip[row.target.trip]
        if len(arriving) == len(leaving) == 1:
            yield arriving[0], leaving[0]
            continue
        # With frequencies, a departure is worked by the last train to arrive for it.
        for second in leaving:
            if arrived := [train for train in arriving if train.end <= second.start]:
                yield max(arrived, key=lambda train: train.end), second


def turns(trains: list[Train], transfers: list[Transfer]) -> list[Turn]:
    linked = linked_turns(trains, transfers, Kind.IN_SEAT, Kind.RE_BOARD)
    return [*block_turns(trains), *linked]


def runs_on(
    trains: list[Train],
    transfers: list[Transfer],
    station: Mapping[str, str],
    as_published: Mapping[Train, Train],
) -> list[Turn]:
    forbidden = set(linked_turns(trains, transfers, Kind.RE_BOARD))
    by_block = [
        (first, second)
        for first, second in block_turns(trains)
        if station[first.calls[-1].stop] == station[second.calls[0].stop]
        and as_published[second].start - as_published[first].end <= LONGEST_WAIT_ABOARD
        and (first, second) not in forbidden
    ]
    stated = linked_turns(trains, transfers, Kind.IN_SEAT)
    return [(a, b) for a, b in [*by_block, *stated] if a.end <= b.start]
