"""The people of a line list: who is a case, and how many each row stands for."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError, QuestionError
from ...files import limits, roles, rows, vocabulary
from ...files.levels import Order
from ...files.sheet import refuse_rows
from ...files.steps import NewCases, Recode
from ...files.steps import Order as OrderStep
from ...files.unknowns import Unknowns
from ...wording import counted, listing
from ..columns import MAX_BUTTONS, Columns, read_back
from ..guessing import RARE, counting_values, known_levels
from ..questions import adding, code_or_value, insist
from ..row_doubts import repeated_people
from .options import LineList


@dataclass(frozen=True)
class People:
    asked: LineList
    columns: Columns
    case: pd.Series
    """1, 0 or NaN for each row; or its number of events, or its amount, in a model of those."""
    weights: pd.Series
    """How many people each row stands for."""

    def total(self, chosen: pd.Series | None = None) -> int:
        return int(self.weights.sum() if chosen is None else self.weights[chosen].sum())

    def read(
        self, names: tuple[str, ...], what: str, as_categories: tuple[str, ...] = ()
    ) -> pd.DataFrame:
        """The columns as variables, with the unexposed level of each first."""
        if not names or self.asked.outcome in names:
            raise InputError(f"Choose {what}, other than the outcome itself.")
        frame = self.columns.variables(names, (*self.asked.as_categories, *as_categories))
        for pair, named in self._unclear_pairs(frame).items():
            if yes := self._yes_in(pair):
                order = tuple(sorted(pair, key=lambda level: level == yes))
                for name in named:
                    frame[name] = frame[name].cat.reorder_categories(list(order))
                    self.columns.orders[name] = Order(order, "meaning")
                self.columns.note(f"For {listing(named)}, {yes} was taken as exposed.")
            elif self.asked.focus != "table_one":
                self.columns.doubts += self._which_is_yes(pair, named)
        if self.asked.focus != "table_one" and self._outcome_levels() == {"1", "2"}:
            self.columns.doubts += [x for name in frame for x in self._third_code(name)]
        return frame

    def _third_code(self, name: str) -> list[Doubt]:
        """Where 1 and 2 are yes and no, a rare 3 is most often "don't know"."""
        sheet = self.columns.sheet
        shares = sheet.frame[name].value_counts(normalize=True)
        if name in sheet.declared or set(shares.index) != {1, 2, 3} or shares[3] > RARE:
            return []
        rows = counted((sheet.frame[name] == 3).sum(), "row")
        return [
            code_or_value(name, Unknowns(("3",), False, False), rows, "source", self.asked.source)
        ]

    def _outcome_levels(self) -> set[str]:
        if self.asked.outcome is None or not self.asked.has_cases:
            return set()
        distinct = self.columns.sheet.column(self.asked.outcome).drop_duplicates()
        return set(known_levels(distinct.to_frame())[self.asked.outcome])

    def one_row_each(self, frame: pd.DataFrame) -> pd.DataFrame:
        if self.asked.count is None:
            return frame
        repeats = self.weights[frame.index].to_numpy()
        if repeats.sum() > limits.MAX_ROWS:
            raise InputError(
                f"Column {self.asked.count} counts {repeats.sum():,} people, and this tab takes at "
                f"most {limits.MAX_ROWS:,}. Attack rates and the curve have no such limit."
            )
        return frame.iloc[np.repeat(np.arange(len(frame)), repeats)].reset_index(drop=True)

    def reading(self, compared: str, used: pd.Series) -> str:
        asked, size, labels = self.asked, len(self.case), self.columns.labels
        outcome, row = labels.column(asked.outcome), "a person"
        if asked.count:
            row = f"as many people as {labels.column(asked.count)} says"
        parts = [f"A row is {row}"]
        if asked.counts_events:
            time = f" and its {labels.column(asked.person_time)}" * asked.has_person_time
            parts = [f"A row holds a count of {outcome}{time}"]
        elif asked.is_measured:
            parts.append(f"the outcome is the value of {outcome}")
        elif asked.everyone_is_a_case:
            parts.append("everyone is a case" * asked.shows_cases)
        else:
            values = listing(labels.values(asked.outcome, asked.case_values), joint="or")
            among = used if asked.focus == "regression" else self.case.notna()
            cases = self.total(among & (self.case == 1))
            parts.append(f"a case has {outcome} = {values} ({cases:,} of {self.total(among):,})")
        return read_back([*parts, compared], int(used.sum()), size)

    def _unclear_pairs(self, frame: pd.DataFrame) -> dict[tuple[str, ...], list[str]]:
        """Columns of two values that do not tell which is yes, by their pair of values."""
        found: dict[tuple[str, ...], list[str]] = {}
        for name in frame.select_dtypes("category"):
            levels, basis = self.columns.orders[name]
            by_meaning = self.asked.level_order == "meaning"
            is_unread = by_meaning and basis == "spelling" and len(levels) == 2
            is_unread = is_unread and not set(map(vocabulary.word, levels)) <= vocabulary.SEXES
            if is_unread or (levels == ("1", "2") and name not in self.columns.sheet.ordered):
                found.setdefault(levels, []).append(name)
        return found

    def _yes_in(self, pair: tuple[str, ...]) -> str | None:
        """As chosen, else as in the outcome."""
        asked = self.asked
        if asked.yes_code and pair == ("1", "2"):
            return asked.yes_code
        if asked.outcome is None or len(asked.case_values) != 1:
            return None
        return asked.case_values[0] if self._outcome_levels() == set(pair) else None

    def _which_is_yes(self, pair: tuple[str, ...], named: list[str]) -> list[Doubt]:
        named = [x for x in named if not (roles.guess([x], "sex") or roles.guess([x], "group"))]
        if pair == ("1", "2") and named:
            choices = [Choice(f"{yes} means yes", {"yes_code": yes}) for yes in pair]
        elif len(named) > 1:
            # One such column is a pair of kinds, as its label says; several are answers.
            choices = [
                self.columns.adding(
                    f"{yes} means yes", *(OrderStep(column=x, values=(no, yes)) for x in named)
                )
                for yes, no in (pair, pair[::-1])
            ]
        else:
            return []
        noticed = f"For {listing(named)}, nothing tells whether {pair[0]} or {pair[1]} means yes."
        key = f"yes:{'/'.join(pair)}"
        return [Doubt(key, noticed, f"{pair[1]} was taken as exposed.", tuple(choices))]


def holds_amounts(values: pd.Series) -> bool:
    """Whether a column can be the outcome of a model of measurements or counts."""
    return pd.api.types.is_numeric_dtype(values) and values.nunique() > 2


def people_of(asked: LineList) -> People:
    columns = Columns(asked.source, level_order=asked.level_order)
    index = columns.sheet.frame.index
    if asked.is_measured:
        return People(asked, columns, _numbers(asked, columns), _weights(asked, columns))
    if asked.counts_events:
        case = _numbers(asked, columns)
        columns.note(f"Column {asked.outcome} was read as counts.")
        return People(asked, columns, case, pd.Series(1, index))
    case = pd.Series(1.0, index) if asked.everyone_is_a_case else _cases(asked, columns)
    return People(asked, columns, case, _weights(asked, columns))


def _numbers(asked: LineList, columns: Columns) -> pd.Series:
    values = columns.sheet.column(asked.outcome, "the outcome")
    is_worded = not pd.api.types.is_numeric_dtype(values)
    if asked.model != "poisson" and values.nunique() <= 3:
        found = known_levels(values.drop_duplicates().to_frame())[str(asked.outcome)]
        if len(found) == 2 and (is_worded or asked.counts_events):
            needed = "counts" if asked.counts_events else "amounts"
            noticed = (
                f"Column {asked.outcome} holds only {listing(found)}, and this model needs "
                f"{needed}. Choose another outcome or model."
            )
            logistic = Choice("Use logistic regression", {"model": "logistic"})
            raise QuestionError(Doubt(f"two values:{asked.outcome}", noticed, "", (logistic,)))
    return columns.numbers(asked.outcome, "the outcome", is_amount=asked.counts_events)


def _cases(asked: LineList, columns: Columns) -> pd.Series:
    describes = asked.focus in ("curve", "table_one")
    everyone = {"cases_only": True} | ({} if describes else {"focus": "curve"})
    further = [Choice("Every row is a case", everyone)]
    if asked.outcome is None:
        frame = columns.sheet.frame
        binary = [name for name, found in known_levels(frame).items() if len(found) == 2]
        binary = [name for name in binary if not roles.guess([name], "sex")]
        choices = [
            Choice(f"{name} does", {"outcome": name, "case_values": counting_values(frame, name)})
            for name in binary[:MAX_BUTTONS]
        ]
        if asked.focus == "regression":
            counts = {"case_values": (), "model": "negative_binomial"}
            named = roles.matching(frame.select_dtypes("number"), "cases")[:1]
            choices += [Choice(f"{x} counts events", counts | {"outcome": x}) for x in named]
        noticed = (
            "Choose the column for the outcome: no column plainly tells the cases from the rest. "
            "A list of cases alone has a curve and a Table 1, but nobody to compare with."
        )
        raise QuestionError(Doubt("outcome", noticed, "", (*choices, *further)))
    if not asked.case_values and holds_amounts(columns.sheet.column(asked.outcome, "the outcome")):
        models = {"It is a measurement": "linear", "It is a count": "negative_binomial"}
        further += [Choice(x, {"focus": "regression", "model": y}) for x, y in models.items()]
    case = columns.indicator(
        asked.outcome, "the outcome", asked.case_values, "a case", "case_values", further
    )
    columns.doubts += _skipped_by_the_well(asked, columns, case)
    return case


def _skipped_by_the_well(asked: LineList, columns: Columns, case: pd.Series) -> list[Doubt]:
    """Questionnaires let those who were not ill skip the symptoms, and the onset with them."""
    sheet, name = columns.sheet, str(asked.outcome)
    if asked.focus == "curve" or asked.onset not in sheet.frame or name in sheet.declared:
        return []
    blank, dated = sheet.frame[name].isna(), sheet.frame[asked.onset].notna()
    spared = sheet.labels(name)[case == 0].unique()
    is_skipped = dated[blank].mean() < RARE and dated[case == 1].mean() > 1 - RARE
    if blank.mean() < RARE or len(spared) > 1 or not is_skipped:
        return []
    step = Recode(column=name, pairs=(("", next(iter(spared), "not ill")),))
    well = columns.adding("They were not ill", step)
    noticed = (
        f"Column {name} is empty in {counted(blank.sum(), 'row')}, and "
        f"{(blank & ~dated).sum():,} of them have nothing in column {asked.onset} either, as if "
        "the well had skipped the question."
    )
    assumed = "They were left out, which overstates the attack rates if they were well."
    doubt = Doubt(f"blank outcome:{name}", noticed, assumed, (well, Choice("It is unknown")))
    if not len(spared) and asked.focus != "table_one":  # without them, nobody is left to compare
        insist([replace(doubt, assumed="")], asked.settled)
    return [doubt]


def _weights(asked: LineList, columns: Columns) -> pd.Series:
    sheet = columns.sheet
    if asked.count is None:
        columns.doubts += _uncounted(asked, columns) or _repeated(asked, columns)
        return pd.Series(1, sheet.frame.index)
    if asked.is_measured and asked.count == asked.outcome:
        raise InputError(f"Column {asked.count} is the outcome, so it cannot count the people too.")
    counts = columns.numbers(asked.count, "the count of people", is_amount=True)
    refuse_rows(counts, (counts < 0) | (counts % 1 > 0) | (counts > 1e9), "a count")
    if not counts.sum():
        raise InputError(f"Column {asked.count} counts nobody. Choose another column.")
    if counts.hasnans:
        lacking = counted(counts.isna().sum(), "row")
        columns.note(f"Left out {lacking} with no {columns.labels.column(asked.count)}.")
    columns.doubts += _running_total(asked, columns, asked.count)
    return counts.fillna(0).astype(np.int64)


def _repeated(asked: LineList, columns: Columns) -> list[Doubt]:
    """A model can allow for a person's several rows, as a cluster or as their own matched set."""
    found = repeated_people(columns)
    if not found or asked.focus != "regression":
        return found
    name = rows.repeated_person(columns.sheet)
    if name in (asked.clustered_by, asked.matched_by):
        return []
    robust = Choice("Allow for it, with cluster-robust errors", {"clustered_by": name})
    return [replace(one, choices=(*one.choices, robust)) for one in found]


def _uncounted(asked: LineList, columns: Columns) -> list[Doubt]:
    used = (asked.outcome, asked.person_time, asked.matched_by, asked.clustered_by)
    return [
        Doubt(
            f"count:{name}",
            f"Column {name} looks like a count of the people in each row: it sums to "
            f"{int(columns.sheet.frame[name].sum()):,}.",
            "Each row was counted as one person.",
            (Choice(f"Count by {name}", {"count": name}), Choice("Each row is one person")),
        )
        for name in [x for x in rows.count_columns(columns.sheet) if x not in used][:1]
    ]


def _running_total(asked: LineList, columns: Columns, name: str) -> list[Doubt]:
    sheet = columns.sheet
    if asked.onset is None or asked.onset not in sheet.frame:
        return []
    within = rows.series_columns(sheet, asked.onset)
    if not rows.is_running_total(sheet, name, asked.onset, within):
        return []
    step = NewCases(
        name=f"new {name}", column=name, date=asked.onset, within=within, day_first=asked.day_first
    )
    return [
        Doubt(
            f"running total:{name}",
            f"Column {name} hardly ever falls from one date to the next, like a running total.",
            "Each row was counted as new cases, so a running total would be counted many times.",
            (
                adding("It is a running total", "source", asked.source, step, count=step.name),
                Choice("They are new cases"),
            ),
        )
    ]
