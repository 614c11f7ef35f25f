from dataclasses import replace

from core.analyses.dag.details import DagResult

from ..diagram.picture import Picture, picture
from ..forest import forest, model_counts
from ..plot import Plot
from ..weighting import balance, overlap


def figures(result: DagResult) -> dict[str, Picture | Plot]:
    found: dict[str, Picture | Plot] = {"dag_diagram": picture(result.details)}
    if result.details.estimates:
        found["dag_estimates"] = estimates(result)
    return found | weighting(result)


def weighting(result: DagResult) -> dict[str, Plot]:
    found = result.details.marginal
    if found is None or not found.adjusted:
        return {}
    return {"dag_balance_plot": balance(found), "dag_overlap": overlap(found)}


def estimates(result: DagResult) -> Plot:
    details, truth = result.details, result.details.true_effect
    is_ratio = details.measure.endswith("ratio")
    plot = forest(
        "The effect under each adjustment" + "; the dashed line is the truth" * (truth is not None),
        details.estimates,
        details.measure,
        log=is_ratio,
        guide=float(is_ratio) if truth is None else truth,
        stressed=[i for i, (label, _) in enumerate(details.estimates) if "Minimal set" in label],
        counts=model_counts(details.counts),
    )
    # It has half the page, and a set's name is long.
    return replace(plot, longest_line=26)
