"""Questions about what a row is, which several analyses share."""

from functools import partial

from ..doubts import Choice, Doubt
from ..files import periods, rows
from ..files.steps import Drop, DropRepeats, Keep
from ..wording import counted, listing
from .columns import MAX_BUTTONS, Columns


def repeated_people(columns: Columns) -> list[Doubt]:
    if (name := rows.repeated_person(columns.sheet)) is None:
        return []
    ids = columns.sheet.frame[name].dropna()
    return [
        Doubt(
            f"repeats:{name}",
            f"Column {name} repeats: {counted(len(ids), 'row')} hold "
            f"{counted(ids.nunique(), 'value')}, so some people may have several rows.",
            "Each row was counted as a person.",
            (
                Choice("Each row is a different person"),
                columns.adding("Keep each one's first row", DropRepeats(columns=(name,))),
                columns.adding(
                    "Keep each one's last row", DropRepeats(columns=(name,), keep="last")
                ),
            ),
        )
    ]


def pooled(columns: Columns, name: str, *, may_pool: bool = True) -> Doubt:
    """For rows of several years or indicators. The last values are offered, as the latest."""
    values = periods.in_order(columns.sheet.column(name))
    shown = partial(columns.labels.mention, name)
    choices = [
        columns.adding(f"Only {shown(value)}", Keep(column=name, values=(value,)))
        for value in values[::-1][:MAX_BUTTONS]
    ]
    return Doubt(
        f"pooled:{name}",
        f"The table has rows for {len(values):,} values of column {name}: "
        f"{listing(map(shown, values), 4)}.",
        "They were pooled." * may_pool,
        (*choices, *[Choice("Pool them")] * may_pool),
    )


def maybe_total(columns: Columns, name: str, label: str) -> Doubt:
    return Doubt(
        f"total:{name}",
        f"In column {name}, the numbers of {label} are the sum of the others, like a total.",
        "It was counted beside them.",
        (
            columns.adding("It is a total", Drop(column=name, values=(label,))),
            Choice("It is a group of its own"),
        ),
    )
