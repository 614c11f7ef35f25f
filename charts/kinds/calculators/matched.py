from core.analyses.base import Result
from core.analyses.calculators.options import Matched
from core.tables.matched import MatchedPairs

from ...forest import forest
from ...plot import Plot


def figures(result: Result[Matched, MatchedPairs]) -> dict[str, Plot]:
    found = result.details
    rows = [
        ("Exact", found.odds_ratio_exact),
        ("Mid-P", found.odds_ratio_midp),
        ("Wald", found.odds_ratio),
    ]
    counts = {
        "Pairs, only case exposed": [f"{result.analysis.only_case_exposed:,}"] * len(rows),
        "Pairs, only control exposed": [f"{result.analysis.only_control_exposed:,}"] * len(rows),
    }
    return {"matched_plot": forest("Conditional odds ratio", rows, "Odds ratio", counts=counts)}
