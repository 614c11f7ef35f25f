import numpy as np

from core.analyses.base import Result
from core.analyses.calculators.options import Bias
from core.analyses.result_tables import Labelled
from core.tables.e_value import EValue
from core.tables.fourfold import checked_cells
from core.wording import number

from ...forest import forest, fourfold_counts
from ...plot import Plot, Series, color, log_axis


def figures(result: Result[Bias, EValue | Labelled]) -> dict[str, Plot]:
    if isinstance(result.details, EValue):
        return {"bias_e_value_plot": _strengths(result.details)}
    asked = result.analysis
    # A confounder corrects the ratio, and leaves the counts as they are.
    corrected = next(
        (list(x.frame["Corrected"]) for x in result.tables if x.name == "bias_counts"), None
    )
    observed = checked_cells((asked.a, asked.b, asked.c, asked.d))
    tables = [observed, corrected] * (len(result.details) // 2)
    counts = fourfold_counts(tables, asked.design)
    plot = forest("Observed and corrected", result.details, "Ratio", stressed=[1, 3], counts=counts)
    return {"bias_plot": plot}


def _strengths(found: EValue) -> Plot:
    """The pairs of associations whose joint bias equals the ratio."""
    top, series = 5 * found.estimate, []
    curves = (
        ("Estimate", found.risk_ratio, found.estimate),
        ("Limit nearer to 1", found.limit_risk_ratio, found.limit),
    )
    for index, (name, ratio, strength) in enumerate(curves):
        if strength > 1:
            away = max(ratio, 1 / ratio)
            # x and y lie on (x − away)(y − away) = away (away − 1).
            product = away * (away - 1)
            gap = np.geomspace(product / (top - away), top - away, 120)
            label = f"{name}: E-value {number(strength)}"
            series += [
                Series(
                    "line", away + gap, away + product / gap, color(index), label, dashed=index > 0
                ),
                Series("points", [strength], [strength], color(index), size=10, text=[label]),
            ]
    span = [max(1, (found.limit if found.limit > 1 else found.estimate) / 2.2), top]
    return Plot(
        "A confounder on or above a curve could explain that ratio away",
        series,
        log_axis("Risk ratio between exposure and confounder", span),
        log_axis("Risk ratio, confounder and outcome", span),
        320,
    )
