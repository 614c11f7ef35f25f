"""From the options to the result."""

from dataclasses import replace

from . import answers
from .details import DagResult
from .options import DagAnalysis


def compute(asked: DagAnalysis) -> DagResult:
    result = replace(answers.diagram_result(asked.text, asked.effect), analysis=asked)
    if asked.focus == "independence":
        return answers.with_independencies(result)
    if result.details.verdict is None:
        return result
    if asked.focus == "paths":
        return answers.with_open_paths(result)
    if asked.focus == "other":
        return answers.with_other_ways(result)
    if asked.focus in ("data", "simulate"):
        from .estimates import from_data, simulated  # late: a diagram alone needs no statistics

        answers.refuse_unfittable(result.details.dag, is_simulated=asked.focus == "simulate")
        return (from_data if asked.focus == "data" else simulated)(result)
    return result
