"""A source's columns as an analysis uses them, with what had to be assumed on the way."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

import pandas as pd

from ..doubts import Choice, Doubt
from ..errors import QuestionError
from ..files import roles, unknowns, vocabulary
from ..files.categories import case_variants, categories, indicator, names_of, tick_of
from ..files.labels import Labeller
from ..files.levels import Order, by_meaning
from ..files.sheet import as_labels, numeric_column, retyped
from ..files.source import Source
from ..files.steps import Missing, Recode, Step
from ..prepare.loading import load_sheet
from ..wording import counted, listing
from .base import Asked, Details, Result
from .questions import adding, code_or_value

LevelOrder = Literal["spelling", "meaning"]
MAX_BUTTONS = 6
_MOST_ORDERED = 200


class Columns:
    """Reads one source for one result, and gathers the notes and doubts that reading gives."""

    def __init__(
        self, source: Source, path: str = "source", level_order: LevelOrder = "meaning"
    ) -> None:
        self.source, self.path, self.level_order = source, path, level_order
        self.sheet = load_sheet(source)
        self.labels = Labeller(self.sheet, source.labels)
        """The words to print. Everything that is read here still has its raw name and levels."""
        self.notes: list[str] = list(self.sheet.notes)
        self.doubts: list[Doubt] = []
        self.orders: dict[str, Order] = {}
        """For each column that has been read as categories."""

    def note(self, line: str) -> None:
        if line not in self.notes:
            self.notes.append(line)

    def added_to(self, result: Result[Asked, Details]) -> Result[Asked, Details]:
        notes, doubts = (*self.notes, *result.notes), (*self.doubts, *result.doubts)
        return replace(result, notes=notes, doubts=doubts)

    def adding(self, label: str, *steps: Step) -> Choice:
        return adding(label, self.path, self.source, *steps)

    def known(
        self, name: str | None, role: str = "this analysis", *, is_amount: bool = False
    ) -> pd.Series:
        """A column with its codes for an unknown answer emptied."""
        values = self.sheet.column(name, role)
        if name in self.sheet.declared:
            return values
        found = unknowns.find(values, is_amount=is_amount)
        if not found.values:
            return values
        emptied = retyped(unknowns.without(values, found.values))
        rows = counted(values.count() - emptied.count(), "row")
        if found.are_sure:
            codes = listing(f"“{value}”" for value in found.values)
            self.note(f"In column {name}, {codes} ({rows}) counts as unknown, and so as missing.")
        else:
            self.doubts.append(code_or_value(str(name), found, rows, self.path, self.source))
        return emptied if found.are_likely else values

    def numbers(self, name: str | None, role: str, *, is_amount: bool = False) -> pd.Series:
        return numeric_column(self.known(name, role, is_amount=is_amount).to_frame(), name, role)

    def categories(self, name: str | None, role: str = "this analysis") -> pd.Series:
        """With the level that the others are compared with first."""
        return self._categories(self._answers(name, role))

    def variables(self, names: Iterable[str], as_categories: Collection[str] = ()) -> pd.DataFrame:
        """Numbers stay numbers unless they take two values or are named as categories."""
        chosen = {}
        for name in names:
            values = self._answers(name)
            is_measured = pd.api.types.is_numeric_dtype(values) and values.nunique() > 2
            if is_measured and name not in (*as_categories, *self.sheet.ordered):
                chosen[name] = numeric_column(values.to_frame(), name)
            else:
                chosen[name] = self._categories(values)
        return pd.DataFrame(chosen, index=self.sheet.frame.index)

    def indicator(
        self,
        name: str | None,
        role: str,
        yes: Collection[str],
        meaning: str,
        option: str,
        further: Sequence[Choice] = (),
    ) -> pd.Series:
        """1, 0 or NaN for each row. With no `yes`, asks which value `option` should hold."""
        values, shown = self.sheet.column(name, role), partial(self.labels.mention, name)
        if not yes:
            found = list(self.categories(name).cat.categories)
            choices = [Choice(f"{shown(x)} is {meaning}", {option: (x,)}) for x in found]
            noticed = (
                f"Column {name} does not show which value is {meaning}. Choose among "
                f"{listing(map(shown, found))}."
            )
            offered = (*choices * (len(choices) <= MAX_BUTTONS), *further)
            raise QuestionError(Doubt(f"{option}:{name}", noticed, "", offered))
        is_declared = name in self.sheet.declared
        flags, note = indicator(values, yes, meaning, as_written=is_declared, shown=shown)
        self.note(note)
        return flags

    def _answers(self, name: str | None, role: str = "this analysis") -> pd.Series:
        """A box that nobody could tick for no is empty where the answer is no."""
        values = self.sheet.column(name, role)
        is_open = self.level_order == "meaning" and name not in self.sheet.declared
        if not is_open or (tick := tick_of(values)) is None:
            return self.known(name, role)
        noticed = f"Column {name} holds only “{tick}” and blanks"
        if names_of([tick])[tick] == "yes":
            # Whoever can write yes can write no, so here a blank may be no answer.
            choices = (
                Choice("A blank is no"),
                self.adding("A blank is missing", Missing(column=str(name))),
            )
            self.doubts.append(
                Doubt(f"blank:{name}", f"{noticed}.", "A blank counted as no.", choices)
            )
        else:
            self.note(f"{noticed}, so a blank counts as no.")
        is_ticked = values.str.casefold() == tick.casefold()
        return is_ticked.map({True: "yes", False: "no"}).astype("str")

    def _categories(self, values: pd.Series) -> pd.Series:
        name = str(values.name)
        as_written = name in self.sheet.declared
        coded = categories(values, as_written=as_written)
        levels = list(coded.cat.categories)
        self.orders[name] = Order(tuple(levels), "spelling")
        if len(levels) > _MOST_ORDERED:
            return coded
        written = list(as_labels(values.dropna().drop_duplicates()))
        names = names_of(written, as_written=as_written)
        self._remark_on_case(name, written, names)
        self._ask_about_sexes(name, written, names)
        given = [names.get(value) or value for value in self.sheet.orders.get(name, ())]
        if self.level_order == "meaning":
            self.orders[name] = by_meaning(levels, given)
        if name in self.sheet.ordered:
            first = [level for level in given if level in levels]
            self.orders[name] = Order(
                tuple(dict.fromkeys((*first, *self.orders[name].levels))), "file"
            )
        return coded.cat.reorder_categories(list(self.orders[name].levels))

    def _remark_on_case(self, name: str, written: list[str], names: dict[str, str | None]) -> None:
        alike = case_variants(written)
        if not alike or set(names.values()) <= {"yes", "no", None}:
            return
        spellings = listing((" / ".join(variants) for variants in alike), 3)
        if all(len({names[text] for text in variants}) == 1 for variants in alike):
            self.note(f"In column {name}, spellings of one word were merged: {spellings}.")
            return
        pairs = tuple((text, variants[0]) for variants in alike for text in variants[1:])
        self.doubts.append(
            Doubt(
                f"letter case:{name}",
                f"Column {name} has values that differ only in letter case: {spellings}.",
                "They were kept apart.",
                (
                    Choice("They are different"),
                    self.adding("Merge them", Recode(column=name, pairs=pairs)),
                ),
            )
        )

    def _ask_about_sexes(self, name: str, written: list[str], names: dict[str, str | None]) -> None:
        """Lists that several people have filled in hold both f and female."""
        if not roles.guess([name], "sex"):
            return
        words = {text: vocabulary.word(text) for text in written}
        female = [x for x in written if words[x] in vocabulary.FEMALE]
        male = [x for x in written if words[x] in vocabulary.MALE]
        # Beside hombre or homem, an m is a woman.
        if any(words[x] == "h" or words[x].startswith(("homb", "homen", "mu")) for x in written):
            male = [x for x in male if words[x] != "m"]
        alike = [
            sorted(sex, key=len, reverse=True)
            for sex in (female, male)
            if len({names[text] for text in sex}) > 1
        ]
        if not alike:
            return
        pairs = tuple((text, sex[0]) for sex in alike for text in sex[1:])
        merge = self.adding("Merge them", Recode(column=name, pairs=pairs))
        self.doubts.append(
            Doubt(
                f"sexes:{name}",
                f"Column {name} writes one sex in several ways: {listing(map(' / '.join, alike))}.",
                "They were kept apart.",
                (merge, Choice("They are different")),
            )
        )


def read_back(parts: Iterable[str], used: int, rows: int) -> str:
    """The line under a result's sentence. Empty parts are skipped."""
    tally = f"all {rows:,} rows" if used == rows else f"{used:,} of {counted(rows, 'row')}"
    return f"{'; '.join(filter(None, parts))}. Used {tally}."
