"""From the options to the result."""

from typing import cast

from ...doubts import Doubt
from ...memo import memoized
from ..base import Result
from ..disease_map import layout
from ..disease_map.labels import MapLabels
from ..questions import insist
from . import tables, words
from .counts import load_counts
from .details import TimeDetails, TimeResult
from .options import OverTime, TimeData, Timing
from .periods import iso
from .places import EVERYWHERE
from .rows import records_of
from .scanning import in_effect, scan_of


def compute(asked: OverTime) -> TimeResult:
    used = in_effect(asked)
    data, time = used.data, used.time
    # What is wrong with the rows comes before whatever follows from it.
    insist(records_of(data, time).doubts, asked.settled)
    counts = load_counts(data, time)
    doubts = counts.doubts
    if not data.borders.is_empty:
        doubts += (*_nested(data, time), *layout.neighbor_doubts(data, used.neighbors))
    insist(doubts, asked.settled)
    scan, observed, expected = scan_of(data, time, used.neighbors, used.scan)
    is_mapped = used.scan.shape != "time"
    details = TimeDetails(
        MapLabels(data).regions(counts.names) if is_mapped else [EVERYWHERE],
        counts.shapes if is_mapped else None,
        counts.positions if is_mapped else counts.positions[:1],
        counts.periods,
        observed,
        expected,
        scan,
        iso(counts.last_day),
    )
    method, cited = words.method(used, details)
    return Result(
        asked,
        details,
        words.summary(used, details),
        tables.tables(used, details),
        method,
        cited,
        (*counts.notes, *words.idle(asked, used)),
        (*counts.warnings, *words.warnings(used, details)),
        reading=words.reading(used, counts),
        doubts=doubts,
    )


@memoized
def _nested(data: TimeData, time: Timing) -> tuple[Doubt, ...]:
    """Areas inside areas count people twice. Without people, each case still counts once."""
    counts = load_counts(data, time)
    if counts.expected is None and data.lists_cases:
        return ()
    return layout.nested(data, cast(layout.Places, counts))
