"""Columns of categories, and which of their values is the event."""

import re
from collections.abc import Callable, Collection, Iterable

import pandas as pd

from ..errors import InputError
from ..wording import listing
from . import unknowns, vocabulary
from .levels import by_meaning
from .sheet import as_labels
from .text import plain

# Saved analyses name these spellings as "yes" and "no", so the two sets cannot grow.
_YES = {"yes", "y", "true", "t", "1", "ja", "oui", "si", "はい", "あり", "有"}
_NO = {"no", "n", "false", "f", "0", "nein", "nej", "non", "いいえ", "なし", "無"}
_ANSWERS = vocabulary.YES | vocabulary.NO | vocabulary.SEXES | vocabulary.UNKNOWN
_ANSWERS |= vocabulary.UNKNOWN_BESIDE_YES_NO


def categories(values: pd.Series, *, as_written: bool = False) -> pd.Series:
    """A categorical of text, sorted by spelling. Spellings of yes and no are made one.

    So are the letter cases of a word. Beside yes and no, "unknown" and the like are missing,
    unless the column is to be taken `as_written`.
    """
    codes, distinct = pd.factorize(values)
    written = list(as_labels(pd.Series(distinct)))
    names = names_of(written, as_written=as_written)
    levels = sorted({name for name in names.values() if name is not None}, key=natural)
    place = {name: index for index, name in enumerate(levels)}
    recoded = pd.Series([*(place.get(names[x] or "", -1) for x in written), -1]).to_numpy()[codes]
    return pd.Series(pd.Categorical.from_codes(recoded, levels), values.index, name=values.name)


def names_of(written: list[str], *, as_written: bool = False) -> dict[str, str | None]:
    """The level of each distinct value."""
    words = {text: plain(text) for text in written}
    if len(written) < 50:
        unknown = unknowns.among_words(written)
        known = {word for text, word in words.items() if text not in unknown}
        # A lone F or T is as likely a sex or a type as a truth value.
        is_truth = known <= _YES | _NO and known not in ({"f"}, {"t"})
        if is_truth and not known <= {"0", "1"}:
            truth = dict.fromkeys(_YES, "yes") | dict.fromkeys(_NO, "no")
            return {x: truth.get(word, x if as_written else None) for x, word in words.items()}
    names: dict[str, str | None] = {text: text for text in written}
    alike = case_variants(written)
    if all(_is_one_word(variants, set(words.values())) for variants in alike):
        names |= {text: variants[0] for variants in alike for text in variants}
    return names


def case_variants(written: Iterable[str]) -> list[list[str]]:
    """The groups of values that differ only in letter case, accents or spaces."""
    groups: dict[str, list[str]] = {}
    for text in written:
        groups.setdefault(plain(text), []).append(text)
    return [variants for variants in groups.values() if len(variants) > 1]


def _is_one_word(variants: list[str], column: set[str]) -> bool:
    """In a genotype or a short code, such as Bb and BB, the case is the meaning."""
    word = plain(variants[0])
    if len(set(map(_capitals, variants))) == 1:
        return True
    if len(word) < 3 and word.isascii():
        return word in _ANSWERS and (len(word) > 1 or column <= _ANSWERS)
    return not re.fullmatch(r"(?:([a-z])\1+[/ ]?)+|([a-z]+)[/|]\2", word)


def _capitals(text: str) -> tuple[bool, ...]:
    return tuple(letter.isupper() for letter in text if letter.isalpha())


def natural(text: str) -> tuple[float, str, str]:
    """A sort key that puts 9 before 10."""
    found = re.search(r"-?\d+(?:\.\d+)?", text)
    return (float(found[0]) - 1e-9 * text.startswith("<") if found else 0.0), plain(text), text


def levels(values: pd.Series) -> list[str]:
    return list(categories(values).cat.categories)


def tick_of(values: pd.Series) -> str | None:
    """The one mark in a column that is otherwise empty, as on a form with a box to tick."""
    distinct = values.drop_duplicates()
    if pd.api.types.is_numeric_dtype(values) or len(distinct) > 4:
        return None
    marks = distinct[distinct.notna() & ~distinct.str.fullmatch(r"(?i)\(?blank\)?")]
    words = {vocabulary.word(mark) for mark in marks}
    is_tick = len(marks) < len(distinct) and len(words) == 1 and words <= vocabulary.YES
    return marks.iloc[0] if is_tick else None


def guess_yes(values: pd.Series) -> str | None:
    """None where it must be asked: with 1 and 2, either can be the event."""
    found = levels(unknowns.without(values, unknowns.find(values).values))
    if set(found) <= {"yes", "no"} or set(found) <= {"0", "1"}:
        return "yes" if set(found) & {"yes", "no"} else "1"
    events = [x for x in found if vocabulary.word(x) in vocabulary.ILL | vocabulary.DEAD]
    events = events or [x for x in found if vocabulary.word(x) in ("positive", "pos")]
    if len(events) == 1:
        return events[0]
    order = by_meaning(found)
    if len(found) != 2 or order.basis != "meaning":
        return None
    return order.levels[vocabulary.word(order.levels[1]) not in vocabulary.SPARED]


def indicator(
    values: pd.Series,
    yes: Collection[str],
    meaning: str,
    *,
    as_written: bool = False,
    shown: Callable[[str], str] = str,
) -> tuple[pd.Series, str]:
    """1, 0 or NaN for each row, and a line that says which values became which.

    Codes for an unknown answer are missing, unless the column is to be taken `as_written`.
    `shown` gives the words for a value.
    """
    # A saved analysis may name a value by any of its spellings, or count an unknown one.
    written = list(as_labels(values.dropna().drop_duplicates()))
    names = names_of(written, as_written=as_written)
    counts_unknown = any(names.get(value, value) is None for value in yes)
    coded = categories(values, as_written=as_written or counts_unknown)
    found = list(coded.cat.categories)
    yes = list(dict.fromkeys(names.get(value) or value for value in yes))
    if not yes or not set(yes) & set(found):
        fault = f"has no value {listing(yes)}" if yes else f"does not show which value is {meaning}"
        raise InputError(
            f"Column {values.name} {fault}. Choose among {listing(map(shown, found))}."
        )
    codes = unknowns.Unknowns() if as_written else unknowns.find(values)
    unknown = [x for x in found if x in codes.values and codes.are_sure and x not in yes]
    others = listing(shown(level) for level in found if level not in (*yes, *unknown)) or "nothing"
    own = listing(map(shown, yes))
    note = f"In column {values.name}, {own} counts as {meaning} and {others} does not."
    note += f" “{listing(unknown)}” counts as missing." * bool(unknown)
    if absent := [value for value in yes if value not in found]:
        note += f" No row has {listing(absent)}."
    return coded.isin(yes).astype(float).where(coded.notna() & ~coded.isin(unknown)), note
