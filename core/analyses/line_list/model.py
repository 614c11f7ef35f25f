"""A line list in a regression model."""

from functools import partial

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError
from ...files import roles
from ...models import regression
from ...models.regression import Family, Fit
from ...significance import SIGNIFICANCE, chi2_p
from ...wording import counted, number, p_value
from .. import references
from ..base import Result
from ..models import compare, reference_levels, sparse_references
from . import matching
from .details import LineListDetails, LineListResult
from .model_rows import ModelRows, model_rows
from .options import LineList
from .rows import People

_MOST_DISPERSION = 1.5
_VAST_ALPHA = 1
"""Beyond it, the rows' true rates have a standard deviation above their mean."""


def model(people: People) -> LineListResult:
    asked, labels = people.asked, people.columns.labels
    if asked.design == "case_control" and asked.model != "logistic":
        raise InputError("A case-control study gives no risks or rates. Use logistic regression.")
    rows, family = model_rows(people), _family(asked)
    fit = partial(
        regression.fit,
        rows.outcome,
        family=asked.model,
        person_time=rows.person_time,
        sets=rows.sets,
        clusters=rows.clusters,
        confidence=asked.confidence,
    )
    comparison = compare(
        rows.columns,
        asked,
        fit,
        measure=family.measure,
        model=family.name,
        confidence=asked.confidence,
        events=None if asked.is_measured else rows.outcome,
        person_time=rows.person_time,
        labels=labels,
        shows_risks=asked.design == "cohort" and rows.sets is None,
        sets=rows.sets,
    )
    fitted = comparison.fitted
    sparse = [] if asked.counts_events else sparse_references(rows.columns, people.columns)
    doubts = [*_overdispersed(asked, fitted, len(rows.outcome)), *_unequal_time(people)]
    compared = [*_grouping(people, rows), reference_levels(labels.frame(rows.columns))]
    return Result(
        asked,
        LineListDetails(comparison=comparison),
        comparison.sentence(),
        comparison.tables("regression"),
        " ".join([comparison.method(), *_methods(people, rows, fitted)]),
        (*_references(asked), *comparison.references),
        warnings=(
            *rows.warnings,
            *fitted.doubtful,
            *comparison.warnings(np.inf if asked.is_measured else rows.events),
            *sparse,
            *_misfit(people, rows, fitted),
            # Keeping the Poisson model does not make its intervals right.
            *(x.text for x in doubts if x.key in asked.settled and x.key == "overdispersion"),
        ),
        reading=people.reading("; ".join(filter(None, compared)), rows.used),
        doubts=tuple(doubts),
    )


def _family(asked: LineList) -> Family:
    if asked.matched_by:
        return regression.CONDITIONAL
    family = regression.FAMILIES[asked.model]
    is_plain_count = asked.model == "negative_binomial" and not asked.has_person_time
    return family._replace(measure="Mean count ratio") if is_plain_count else family


def _grouping(people: People, rows: ModelRows) -> list[str]:
    asked, name, found = people.asked, people.columns.labels.column, []
    if rows.sets is not None:
        sets = counted(rows.sets.max() + 1, "set")
        found.append(f"cases are matched with controls by {name(asked.matched_by)} ({sets})")
    if rows.clusters is not None:
        clusters = counted(rows.clusters.max() + 1, "cluster")
        found.append(f"the errors allow for {name(asked.clustered_by)} ({clusters})")
    return found


def _methods(people: People, rows: ModelRows, fitted: Fit) -> list[str]:
    asked, name, found = people.asked, people.columns.labels.column, []
    if rows.sets is not None:
        found.append(
            f"Every model used the exact conditional likelihood of the matched sets "
            f"({name(asked.matched_by)}), of which there were, as cases to controls, "
            f"{matching.make_up(rows.outcome, rows.sets)}."
        )
    if extra := fitted.overdispersion:
        offset = f", with the log of {name(asked.person_time)} as offset" * asked.has_person_time
        found.append(
            f"The variance was μ + αμ² (NB2){offset}. By maximum likelihood, the full "
            f"model's α was {number(extra.alpha)} ({p_value(extra.p)} against the Poisson model, "
            "by the likelihood-ratio test)."
        )
    if asked.is_measured:
        degrees = counted(fitted.degrees, "degree")
        found.append(f"Limits took Student's t, with {degrees} of freedom in the full model.")
    if rows.clusters is not None:
        factor = "G/(G − 1)" + " × (n − 1)/(n − k)" * asked.is_measured
        found.append(
            f"Standard errors were cluster-robust (sandwich), for {rows.clusters.max() + 1:,} "
            f"clusters of {name(asked.clustered_by)}, with the variance multiplied by {factor}."
        )
    return found


def _references(asked: LineList) -> list[str]:
    applies = {
        references.ZOU: asked.model == "robust_poisson",
        references.BRESLOW_DAY: asked.matched_by,
        references.LAWLESS: asked.model == "negative_binomial",
        references.LIANG_ZEGER: asked.clustered_by,
    }
    return [paper for paper, is_used in applies.items() if is_used]


def _misfit(people: People, rows: ModelRows, fitted: Fit) -> list[str]:
    """Where the data do not call for the chosen family."""
    outcome, extra = people.columns.labels.column(people.asked.outcome), fitted.overdispersion
    if extra and not extra.alpha:
        return [
            "The counts vary no more than Poisson counts do: the dispersion α is estimated as 0, "
            "so the full model's estimates are those of the Poisson model."
        ]
    if extra and extra.alpha > _VAST_ALPHA and rows.person_time is not None:
        return [
            f"The rows' rates differ widely (α = {number(extra.alpha)}), so a row with little "
            "person-time can weigh as much as one with a lot, and these ratios may be far from "
            "those of the overall rates. A column, such as age, may be missing from the model."
        ] * bool(np.ptp(rows.person_time))
    if extra and extra.p > SIGNIFICANCE:
        people.columns.note(
            f"The counts do not clearly vary more than Poisson counts do ({p_value(extra.p)})."
        )
    if people.asked.is_measured and len(pd.unique(rows.outcome)) == 2:
        return [
            f"{outcome} takes only two values, so its mean is a risk, and a linear model's "
            "intervals are rough. Logistic regression suits such an outcome."
        ]
    return []


def _overdispersed(asked: LineList, fitted: Fit, rows: int) -> list[Doubt]:
    """Where Pearson's statistic is both large and beyond chance. Robust errors allow for it."""
    dispersion, degrees = fitted.dispersion, rows - len(fitted) - 1
    if dispersion is None or dispersion < _MOST_DISPERSION or asked.clustered_by:
        return []
    if chi2_p(dispersion * degrees, degrees) > SIGNIFICANCE:
        return []
    return [
        Doubt(
            "overdispersion",
            f"The counts vary more than Poisson counts do (dispersion {number(dispersion)}), so "
            f"these intervals are too narrow, by a factor of about {number(dispersion**0.5)}, and "
            "the p-values too small. A column may be missing from the model, or not act as a "
            "straight line.",
            "The Poisson model was kept; a negative binomial one allows for the extra variation.",
            (
                Choice("Use the negative binomial model", {"model": "negative_binomial"}),
                Choice("Keep the Poisson model"),
            ),
        )
    ]


def _unequal_time(people: People) -> list[Doubt]:
    asked = people.asked
    if asked.model != "negative_binomial" or asked.has_person_time:
        return []
    numbers = people.columns.sheet.frame.select_dtypes("number")
    free = [x for x in numbers if x not in (asked.outcome, *asked.covariates)]
    return [
        Doubt(
            f"person-time:{name}",
            f"Column {name} looks like each row's person-time or population.",
            "It was not used, so the ratios compare counts and not rates.",
            (Choice(f"Compare rates, by {name}", {"person_time": name}), Choice("Compare counts")),
        )
        for name in roles.matching(free, "population")[:1]
    ]
