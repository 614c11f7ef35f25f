from core.analyses.base import Result
from core.analyses.calculators.options import MEASURES, Frequency
from core.estimate import Estimate
from core.wording import capitalized

from ...forest import forest, fraction
from ...plot import Plot


def figures(result: Result[Frequency, list[Estimate]]) -> dict[str, Plot]:
    rows = [(capitalized(one.method), one) for one in result.details]
    asked = result.analysis
    measure = f"{MEASURES[asked.measure]} {asked.unit}"
    heading, of = "Cases/all", float(asked.people)
    if asked.measure == "incidence_rate":
        heading, of = "Cases/person-time", asked.person_time
    counts = {heading: [fraction(asked.cases, of)] * len(rows)}
    return {
        "frequency": forest(
            "The interval by each method", rows, measure, log=False, guide=None, counts=counts
        )
    }
