import numpy as np

from core.analyses.base import Result
from core.analyses.calculators.options import Screening
from core.analyses.calculators.screening import shares
from core.tables.screening import Accuracy
from core.wording import level

from ...forest import forest, fraction
from ...plot import Axis, Plot, Series, color


def figures(result: Result[Screening, Accuracy]) -> dict[str, Plot]:
    found, asked = result.details, result.analysis
    pairs = (
        (asked.true_positives, asked.false_negatives),
        (asked.true_negatives, asked.false_positives),
        (asked.true_positives, asked.false_positives),
        (asked.true_negatives, asked.false_negatives),
    )
    counts = {"Correct/all": [fraction(right, right + wrong) for right, wrong in pairs]}
    return {
        "screening_plot": forest(
            "In the study", shares(found), "Percent", log=False, guide=None, counts=counts
        ),
        "screening_predictive_plot": _by_prevalence(
            found, result.analysis.prevalence or found.prevalence.value
        ),
    }


def _by_prevalence(found: Accuracy, marked: float) -> Plot:
    # Closer together at the ends, where the curves of a good test bend.
    prevalences = np.union1d(np.sin(np.linspace(0.01, np.pi / 2 - 0.01, 150)) ** 2, [marked])
    values = [found.predictive_values(prevalence) for prevalence in prevalences]
    x, series = 100 * prevalences, []
    for index, name in enumerate(("Positive", "Negative")):
        value, lower, upper = (
            100
            * np.array(
                [(pair[index].value, pair[index].lower, pair[index].upper) for pair in values]
            ).T
        )
        series += [
            Series("band", x, lower, color(index), upper=upper),
            Series("line", x, value, color(index), name, dashed=bool(index)),
        ]
    return Plot(
        f"Predictive values by prevalence, with {level(found.prevalence.confidence)} CI",
        series,
        Axis("Prevalence (%)", (0, 100), guide=100 * marked),
        Axis("Predictive value (%)", (0, 101)),
    )
