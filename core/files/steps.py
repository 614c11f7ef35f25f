"""The steps that a source can hold. They are data only; `core.prepare` carries them out.

A value is named as it is shown: the number 2022 is "2022". The two steps that hold a source of
their own are in `source.py`.
"""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from ..options import Frozen

MAX_STEPS = 200
READ_COLUMNS = (
    *("column", "columns", "left", "right", "birth", "date", "by", "within"),
    *("start", "end", "periods", "year", "month"),
)
"""The fields of any step that name a column which it reads."""
Names = Annotated[tuple[str, ...], Field(min_length=1)]


class BaseStep(Frozen):
    model_config = ConfigDict(coerce_numbers_to_str=True)


class Keep(BaseStep):
    """Keep the rows with one of these values. An empty text stands for an empty cell."""

    step: Literal["keep"] = "keep"
    column: str
    values: tuple[str, ...]


class Drop(BaseStep):
    """Leave out the rows with one of these values."""

    step: Literal["drop"] = "drop"
    column: str
    values: tuple[str, ...]


class Missing(BaseStep):
    """These values, and no others, stand for an unknown answer. With none, every value is real."""

    step: Literal["missing"] = "missing"
    column: str
    values: tuple[str, ...] = ()


class Order(BaseStep):
    """These values come first, in this order. The first is what the others are compared with."""

    step: Literal["order"] = "order"
    column: str
    values: tuple[str, ...]


class Recode(BaseStep):
    """Each pair is a value and what it becomes. Values that become the same are merged."""

    step: Literal["recode"] = "recode"
    column: str
    pairs: tuple[tuple[str, str], ...]


class Range(BaseStep):
    """Keep, or leave out, the rows between two numbers or two dates. Both ends are inside."""

    step: Literal["range"] = "range"
    column: str
    low: str = ""
    high: str = ""
    keep: bool = True
    day_first: bool | None = None


class DropRepeats(BaseStep):
    """Keep one of the rows that agree in these columns; with none, in every column."""

    step: Literal["drop_repeats"] = "drop_repeats"
    columns: tuple[str, ...] = ()
    keep: Literal["first", "last"] = "first"


class Bands(BaseStep):
    """A new column with each number's band. A cut is the lowest value of the band above it."""

    step: Literal["bands"] = "bands"
    name: str
    column: str
    cuts: tuple[float, ...] = Field(min_length=1, max_length=200)


class Combine(BaseStep):
    """A new column that says whether any, all or at least `k` of the columns say yes."""

    step: Literal["combine"] = "combine"
    name: str
    how: Literal["any", "all", "at_least"] = "any"
    columns: Names
    k: int = Field(2, ge=1)
    yes: tuple[str, ...] = ()
    """The values that count. With none, each column's own word for yes."""


class Arithmetic(BaseStep):
    """A new column from one column and either a second one or a number."""

    step: Literal["arithmetic"] = "arithmetic"
    name: str
    left: str
    operator: Literal["+", "-", "*", "/"] = "+"
    right: str | None = None
    number: float | None = None


class AgeAt(BaseStep):
    """A new column with the completed years at each row's `date`, or `on` one date for all."""

    step: Literal["age_at"] = "age_at"
    name: str
    birth: str
    date: str | None = None
    on: str = ""
    day_first: bool | None = None


class Count(BaseStep):
    """Repeat each row as many times as this column says, and drop the column."""

    step: Literal["count"] = "count"
    column: str


class ToRows(BaseStep):
    """Turn these columns into rows: one new column takes their names, and one their values."""

    step: Literal["to_rows"] = "to_rows"
    columns: Names
    names_to: str = "column"
    values_to: str = "value"


class GroupSum(BaseStep):
    """One row for each combination of `by`, with the sums of `columns`."""

    step: Literal["group_sum"] = "group_sum"
    by: Names
    columns: tuple[str, ...] = ()
    rows_to: str = ""
    """A name for a column with the number of rows in each group."""


class NewCases(BaseStep):
    """A new column with the rise of a running total since the date before, within each series."""

    step: Literal["new_cases"] = "new_cases"
    name: str
    column: str
    date: str
    """Of dates, or of periods such as 2020-W11; or of the weeks, months or days of `year`."""
    within: tuple[str, ...] = ()
    day_first: bool | None = None
    year: str | None = None
    month: str | None = None


class TimeBetween(BaseStep):
    """A new column with the time from one date to another."""

    step: Literal["time_between"] = "time_between"
    name: str
    start: str
    end: str
    unit: Literal["days", "weeks", "months", "years"] = "days"
    day_first: bool | None = None
    until: str = ""
    """The date on which follow-up closed. It stands for an end that is empty or later."""

    @property
    def reached(self) -> str:
        """With `until`, a second new column says whether the end came by then."""
        return f"{self.end} in follow-up"


class KeepLatest(BaseStep):
    """Of the rows that agree in the columns `within`, keep the latest by the columns `periods`."""

    step: Literal["keep_latest"] = "keep_latest"
    periods: Names
    within: Names


class MergeRegions(BaseStep):
    """On a map, the rows that agree in these columns are one region. With none, no rows are."""

    step: Literal["merge_regions"] = "merge_regions"
    columns: tuple[str, ...] = ()
    repeated: bool = True
    """Each piece repeats its region's numbers. Otherwise the pieces' numbers are summed."""


Step = (
    Keep
    | Drop
    | Missing
    | Order
    | Recode
    | Range
    | DropRepeats
    | Bands
    | Combine
    | Arithmetic
    | AgeAt
    | Count
    | ToRows
    | GroupSum
    | NewCases
    | TimeBetween
    | KeepLatest
    | MergeRegions
)
