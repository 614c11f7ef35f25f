"""One table, or one map, with some of its columns only."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from ...files.datasets import is_edited_workbook, load_unprepared
from ...files.formats import holds_shapes
from ...files.packed import pack_table
from ...files.source import AnyStep, DataFile, Join, Labels, Reading, Source, Stack
from .in_use import named_by_steps, through_join

SHARED = " (shared)"
"""Ends a copy's name, so that it never takes the place of the whole file among a visitor's data."""
Place = tuple[str | int, ...]
"""A source's path; for a joined or stacked table, then the step's number and the table's."""
Cell = tuple[Place, str]
"""A column, and the table that has it."""


@dataclass(frozen=True)
class Plan:
    """A source, and the columns that it is known to need."""

    place: Place
    source: Source
    wanted: frozenset[str]
    further: tuple["Plan", ...] = ()
    is_stacked: bool = False

    @property
    def is_map(self) -> bool:
        return self.place == ("data.borders",)

    def tables(self) -> Iterator["Plan"]:
        """Those that are the user's own."""
        return (x for x in (self, *self.further) if x.source.files or x.source.typed is not None)

    def spare(self) -> list[Cell]:
        return [
            (x.place, name) for x in self.tables() for name in x.columns if name not in x.wanted
        ]

    @property
    def columns(self) -> list[str]:
        return list(load_unprepared(self.source).frame)


def planned(place: Place, source: Source, named: set[str], *, is_stacked: bool = False) -> Plan:
    wanted = named | named_by_steps(source.steps)
    ours, further = set(load_unprepared(source).frame), []
    if place == ("data.borders",) and not _has_shapes(source):
        from ...files.shapes.points import columns

        wanted |= set(filter(None, columns(load_unprepared(source), source.reading)))
    for number, step in enumerate(source.steps):
        if isinstance(step, Join):
            theirs, namesakes = through_join(step, wanted, ours)
            further.append(planned((*place, number, 0), step.table, theirs))
            wanted |= namesakes
    for number, step in enumerate(source.steps):
        if isinstance(step, Stack):
            is_stacked = True
            for index, table in enumerate(step.tables):
                further.append(planned((*place, number, index), table, wanted, is_stacked=True))
    return Plan(place, source, frozenset(wanted), tuple(further), is_stacked)


def cut(plan: Plan, extra: Collection[Cell]) -> Source:
    """With the `extra` columns too. A sample stays whole, since every reader has it."""
    further = {one.place[-2:]: cut(one, extra) for one in plan.further}

    def with_tables(number: int, step: AnyStep) -> AnyStep:
        if isinstance(step, Join):
            return step.model_copy(update={"table": further[number, 0]})
        if isinstance(step, Stack):
            tables = tuple(further[number, index] for index in range(len(step.tables)))
            return step.model_copy(update={"tables": tables})
        return step

    steps = tuple(with_tables(*numbered) for numbered in enumerate(plan.source.steps))
    source = plan.source.model_copy(update={"steps": steps})
    if source.sample is not None:
        return source
    names = plan.wanted | {name for place, name in extra if place == plan.place}
    # A stack's rows are marked with their tables' names, which options may rely on.
    title = source.title if plan.is_stacked else source.title.removesuffix(SHARED) + SHARED
    file = DataFile(name=title, content=_packed(plan, names))
    kept = {"keep_totals", "crs", "x_column", "y_column"} if plan.is_map else {"keep_totals"}
    reading = Reading(**source.reading.model_dump(include=kept))
    return source.model_copy(update={"typed": None, "files": (file,), "reading": reading})


def with_labels_of(source: Source, names: Collection[str]) -> Source:
    """A joined table's own labels are never printed, so none of them stays."""
    labels = Labels(
        from_data=source.labels.from_data,
        columns={name: words for name, words in source.labels.columns.items() if name in names},
        values={name: words for name, words in source.labels.values.items() if name in names},
    )
    steps: list[AnyStep] = []
    for step in source.steps:
        if isinstance(step, Join):
            step = step.model_copy(update={"table": step.table.unlabelled()})
        elif isinstance(step, Stack):
            step = step.model_copy(update={"tables": tuple(x.unlabelled() for x in step.tables)})
        steps.append(step)
    return source.model_copy(update={"labels": labels, "steps": tuple(steps)})


def _has_shapes(borders: Source) -> bool:
    """Apart from its columns, so that a packed table would lose them."""
    from ...files.shapes.simple_features import is_held_by

    return holds_shapes(borders) or any(map(is_held_by, borders.files))


def _packed(plan: Plan, names: Collection[str]) -> bytes:
    if plan.is_map and _has_shapes(plan.source):
        from ...files.maps import load_map, pack_map

        return pack_map(load_map(plan.source.as_read()), names)
    sheet = load_unprepared(plan.source)
    if is_edited_workbook(plan.source):
        sheet = replace(sheet, sheets=(plan.source.title,))
    return pack_table(sheet, names)
