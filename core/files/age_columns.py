"""Which columns of a table hold the ages, the cases and the people."""

import re
from collections.abc import Sequence
from contextlib import suppress

import pandas as pd

from ..errors import InputError
from ..options import Frozen
from ..wording import listing
from . import roles, vocabulary
from .age_labels import is_unknown, parse_labels
from .rows import period_columns, without_twins
from .sheet import Sheet
from .totals import says_total

_NO_AMOUNT = r"year|period|sex|id|.*\b(?:code|expected|weight)\b.*"


class AgeColumns(Frozen):
    """Several `cases` columns, paired in order with `population`, are one population each."""

    age: str | None = None
    cases: tuple[str, ...] = ()
    population: tuple[str, ...] = ()
    group: str | None = None
    further_groups: tuple[str, ...] = ()
    """With `group`, each combination of these columns' values is a population."""

    @property
    def groups(self) -> tuple[str, ...]:
        named = (self.group, *self.further_groups)
        return tuple(dict.fromkeys(name for name in named if name is not None))


def guess_age_column(sheet: Sheet) -> str | None:
    """A column that reads as ages; else one that is named so, for the error to point at."""
    frame = sheet.frame
    named = [name for name in roles.matching(frame, "age") if not roles.is_derived(name)]
    named = _labels_for_codes(frame, named)
    for name in [*named, *frame.select_dtypes(exclude="number"), *frame.columns[:1]]:
        labels = sheet.labels(name).dropna()
        distinct = [x for x in labels[~says_total(labels)].unique()[:200] if not is_unknown(x)]
        # Under another name, bare numbers are ages only if they begin at birth.
        are_codes = all(map(str.isdigit, distinct)) and "0" not in distinct
        if not distinct or (are_codes and name not in named):
            continue
        with suppress(InputError):
            parse_labels(distinct)
            return str(name)
    banded = (
        x for x in frame if sheet.labels(x).head(50).str.match(r"\d\d? ?[-–] ?\d\d?\b(?!-)").any()
    )
    return next(iter([*named, *banded]), None)


def _labels_for_codes(frame: pd.DataFrame, names: list[str]) -> list[str]:
    """A column of numbers gives its place to a column of words that says the same."""
    texts = frame[names].select_dtypes(exclude="number")
    worded = [x for x in texts if not texts[x].head(100).astype("str").str.isdigit().all()]

    def labelled(name: str) -> str:
        twins = (x for x in worded if len(without_twins(frame, [x, name])) == 1)
        return name if name in worded else next(twins, name)

    return list(dict.fromkeys([*map(labelled, names), *names]))


def guess_columns(sheet: Sheet) -> AgeColumns:
    frame, age = sheet.frame, guess_age_column(sheet)
    others = [name for name in frame if name != age and name not in roles.matching(frame, "age")]
    numeric = [name for name in others if pd.api.types.is_numeric_dtype(frame[name])]
    cases = roles.matching(numeric, "cases") or roles.matching(others, "cases")[:1]
    people = [name for name in roles.matching(numeric, "population") if name not in cases]
    people = people or roles.matching(others, "population")[:1]
    periods = period_columns(sheet, [name for name in others if name not in cases + people])
    amounts = [name for name in numeric if not roles.is_derived(name) and name not in periods]
    amounts = [name for name in amounts if not re.fullmatch(_NO_AMOUNT, roles.words(name))]
    if not (cases and people) and len(amounts) == 2 and not are_sexes(amounts):
        for smaller, larger in _part_and_whole(frame, amounts).items():
            if larger not in cases and smaller not in people:
                cases, people = [smaller], [larger]
    by_stem = {_stem(name, "population"): name for name in people}
    paired = {name: by_stem[stem] for name in cases if (stem := _stem(name, "cases")) in by_stem}
    paired = paired or ({} if cases and people else _paired_by_sex(frame, amounts))
    cases, people = (list(paired), list(paired.values())) if paired else (cases[:1], people[:1])
    group, further = None, list[str]()
    if sheet.labels(age).duplicated().any() if age else len(frame) > 1:
        rest = [name for name in others if name not in cases + people and frame[name].nunique() > 1]
        # With no ages, a population is one row.
        few = [name for name in rest if frame[name].nunique() <= len(frame) / 2]
        rest = few if age else [x for x in rest if x not in numeric or roles.guess([x], "year")]
        rest = without_twins(frame, _labels_for_codes(frame, rest))
        # The sexes add up to a population, but years do not.
        rest.sort(key=lambda name: bool(roles.guess([name], "sex")) and bool(periods))
        named = [name for name in rest if name in periods or roles.guess([name], "group")]
        group = next(iter([*named, *rest]), None)
        further = [x for x in rest if x != group]
        if age:
            further = [x for x in further if _shares_people(frame, x, [age, *rest], people)]
        else:
            further = _parting(frame, [group] if group else [], further)
    return AgeColumns(
        age=age,
        cases=tuple(cases),
        population=tuple(people),
        group=group,
        further_groups=tuple(further),
    )


def _parting(frame: pd.DataFrame, chosen: list[str], others: list[str]) -> list[str]:
    """Those of `others` that it takes, after `chosen`, to tell all rows apart."""
    further: list[str] = []
    repeats = frame.duplicated(chosen).sum() if others else 0
    for name in others:
        if repeats and (fewer := frame.duplicated([*chosen, *further, name]).sum()) < repeats:
            further, repeats = [*further, name], fewer
    return further


def _part_and_whole(frame: pd.DataFrame, two: list[str]) -> dict[str, str]:
    """Empty for amounts of like size, which are two populations or two counts of cases."""
    smaller, larger = sorted(two, key=lambda name: frame[name].sum())
    is_part = not (frame[smaller] > frame[larger]).any()
    return {smaller: larger} if is_part and frame[smaller].sum() < frame[larger].sum() / 3 else {}


def _paired_by_sex(frame: pd.DataFrame, amounts: list[str]) -> dict[str, str]:
    """Two columns for each sex, as where a table of deaths has been joined to one of people."""
    paired: dict[str, str] = {}
    for sex in (vocabulary.MALE, vocabulary.FEMALE):
        own = [name for name in amounts if sex.intersection(roles.words(name).split())]
        paired |= _part_and_whole(frame, own) if len(own) == 2 else {}
    return paired if len(paired) == 2 else {}


def _shares_people(frame: pd.DataFrame, name: str, keys: list[str], people: list[str]) -> bool:
    """Whether the column's values, as causes of death do, all count among the same people."""
    others = [key for key in keys if key != name]
    if not people or frame[people[0]].nunique() < 2:
        return False
    sizes = frame.groupby(others, dropna=False)[people[0]]
    return bool(sizes.count().max() > 1 and sizes.nunique().max() == 1)


def are_sexes(names: Sequence[str]) -> bool:
    """Whether the columns' names differ only by a sex, as m and f do, or pop_m and pop_f."""
    words = [set(roles.words(name).split()) for name in names]
    if len(words) < 2:
        return False
    apart = [own - set.intersection(*words) for own in words]
    sexes = [own <= vocabulary.MALE for own in apart]
    return all(own and own <= vocabulary.SEXES for own in apart) and len(set(sexes)) == len(sexes)


def group_numbers(sheet: Sheet, columns: AgeColumns) -> list[int]:
    """The ages, if they are more likely the numbers of age groups than years; else none."""
    if columns.age is None:
        return []
    labels = sheet.labels(columns.age).dropna()
    labels = labels[~says_total(labels)]
    if labels.empty or not labels.str.fullmatch(r"0|[1-9]\d?").all():
        return []
    ages = labels.astype(int)
    numbers = sorted(set(ages))
    if numbers != list(range(numbers[0], numbers[-1] + 1)) or numbers[0] > 1 or numbers[-1] > 24:
        return []
    if numbers[0] == 1:
        return numbers
    # From 0, they may well be children. But no childhood thins out as old age does.
    people = sheet.frame[list(columns.population)].select_dtypes("number").sum(axis=1)
    sizes = people[ages.index].groupby(ages).sum()
    return numbers if len(numbers) > 15 and sizes.iloc[-1] < sizes.iloc[:-1].max() * 0.6 else []


def choice_note(sheet: Sheet, columns: AgeColumns) -> list[str]:
    """A line for a guess that the columns' names do not settle."""
    others = [name for name in sheet.frame if name != columns.age]
    named = {*roles.matching(others, "cases"), *roles.matching(others, "population")}
    if named == {*columns.cases, *columns.population}:
        return []
    cases, people = listing(columns.cases), listing(columns.population)
    return [f"Read {cases} as cases and {people} as the population."]


def _stem(name: str, role: str) -> str:
    return " ".join(re.sub(roles.PATTERNS[role], " ", roles.words(name)).split())
