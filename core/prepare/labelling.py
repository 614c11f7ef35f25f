"""A source's labels in what is said about its data and its steps."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ..errors import InputError
from ..files import steps
from ..files.labels import Labeller
from ..files.mentions import Mentions
from ..files.source import AnyStep, Labels, Source
from .chain import chain_of
from .words import Stage, described, told

_NAMING = (*steps.READ_COLUMNS, "name", "names_to", "values_to", "rows_to")


def mentions_of(sources: Iterable[Source]) -> Mentions:
    """A name that two of the sources label differently gets neither label."""
    given: dict[str, set[str]] = {}
    for source in (x for x in sources if x.labels != Labels()):
        # A file that cannot be read has no labels, and its own error.
        with suppress(InputError):
            for name, words in _column_labels(source).items():
                given.setdefault(name, set()).update({words} - {name})
    return Mentions({name: own.pop() if len(own) == 1 else name for name, own in given.items()})


def labelled_steps(source: Source) -> list[str]:
    """Each step in words, whether it can run or not."""
    if source.steps and source.labels != Labels():
        with suppress(InputError):
            columns = _column_labels(source)
            return [described(_in_labels(step, source, columns)) for step in source.steps]
    return [described(step) for step in source.steps]


def preparation(source: Source) -> str:
    """For the methods paragraph."""
    return told(source.title, _labelled_stages(source))


def labelled_notes(sources: Iterable[Source]) -> dict[str, str]:
    """The note on each step, by the note that the step left on its sheet."""
    return {
        plain.note: labelled.note
        for source in sources
        if source.steps
        for plain, labelled in zip(chain_of(source).stages, _labelled_stages(source), strict=True)
    }


def _labelled_stages(source: Source) -> list[Stage]:
    pairs = zip(chain_of(source).stages, labelled_steps(source), strict=False)
    return [replace(stage, words=words) for stage, words in pairs]


def _column_labels(source: Source) -> dict[str, str]:
    """Also of the columns that a step drops."""
    labels: dict[str, str] = {}
    for sheet in (chain_of(source.as_read()).sheet, chain_of(source).sheet):
        words = Labeller(sheet, source.labels)
        labels |= {name: words.column(name) for name in sheet.frame}
    return labels


def _in_labels(step: AnyStep, source: Source, columns: dict[str, str]) -> AnyStep:
    changes: dict[str, object] = {}
    for field in _NAMING:
        named = getattr(step, field, None)
        if isinstance(named, str):
            changes[field] = columns.get(named, named)
        elif isinstance(named, tuple):
            changes[field] = tuple(columns.get(name, name) for name in named)
    if isinstance(step, steps.Keep | steps.Drop | steps.Missing | steps.Order):
        # After a recoding, a value's label need not say what the value meant before it.
        is_recoded = any(type(x) is steps.Recode and x.column == step.column for x in source.steps)
        if not is_recoded:
            words = Labeller(chain_of(source.as_read()).sheet, source.labels)
            changes["values"] = tuple(words.values(step.column, step.values))
    return step.model_copy(update=changes)
