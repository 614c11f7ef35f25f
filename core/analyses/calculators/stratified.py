"""A 2×2 table in each stratum: confounding and effect modification."""

import math
from dataclasses import replace

from ...errors import positive, share
from ...estimate import Estimate, undefined
from ...significance import SIGNIFICANCE, SMALL_EXPECTED, ChiSquare
from ...tables.fourfold import Cells, smallest_expected, two_by_two
from ...tables.pooled_score import pooled_odds_ratio_score, pooled_risk_ratio_score
from ...tables.stratified import MantelHaenszel, mantel_haenszel
from ...wording import counted, listing, number
from .. import references
from ..association import FREQUENCIES, meaning, named, read_back
from ..base import Result
from ..result_tables import estimates_table, table
from . import strata_report as report
from .options import Stratified

Measures = dict[str, report.ByStratum]
"""By the measure's name. The one that the summary judges comes first."""


def compute(asked: Stratified) -> Result[Stratified, Measures]:
    share(asked.change_threshold, "The change threshold", one=True)
    stratifier = asked.stratifier or "stratum"
    if asked.start_from == "ratios":
        return _from_ratios(asked, stratifier)
    names = report.row_names([stratum.name for stratum in asked.strata])
    pooled = mantel_haenszel([one.cells for one in asked.strata], confidence=asked.confidence)
    measures = _measures(asked, names, pooled)
    homogeneity = {
        "risk_ratio": ("Cochran's Q", pooled.risk_ratio_homogeneity),
        "odds_ratio": ("Breslow-Day", pooled.breslow_day),
        "risk_difference": ("Cochran's Q", pooled.risk_difference_homogeneity),
    }
    compared = len(names) - len(pooled.left_out)
    tests = [("Association (Cochran-Mantel-Haenszel)", pooled.cmh)]
    notes = []
    for key, measure in measures.items():
        way, test = homogeneity[key]
        word = measure.title.split(" (")[0].lower()
        tests.append((f"Homogeneity of the {word} ({way})", test))
        if 0 < test.degrees < compared - 1:
            notes.append(
                f"The homogeneity test of the {word} uses {test.degrees + 1} of {compared} "
                "strata; empty cells rule out the rest."
            )
    judged = next(iter(measures))
    used = [one.cells for row, one in enumerate(asked.strata) if row not in pooled.left_out]
    score = _small_sample_ratio(asked, used, judged)
    tables = [one.table(f"stratified_{key}") for key, one in measures.items()]
    tables.append(report.chi_square_table("stratified_tests", tests))
    if score:
        title = "The summary's ratio, with limits that suit small counts"
        tables.append(estimates_table("stratified_score", title, [(measures[judged].title, score)]))
    limits_fault = "" if score else getattr(pooled, judged).note
    everyone = _summed([one.cells for one in asked.strata])
    return Result(
        asked,
        measures,
        _summary(asked, measures[judged], homogeneity[judged][1], used, score),
        tuple(tables),
        _method(asked)
        + " A pooled count is small, so the summary gives score or exact limits." * bool(score),
        (references.MANTEL_HAENSZEL, references.ROBINS_BRESLOW, references.BRESLOW_DAY)
        + (references.GREENLAND_ROBINS, references.SATO) * (asked.design != "case_control"),
        notes=tuple(notes),
        warnings=(
            *filter(None, [limits_fault]),
            *_warnings(asked, names, pooled, judged, homogeneity[judged][1]),
        ),
        reading=f"In {counted(len(names), 'table')} by {stratifier}, "
        + read_back(everyone, asked.design, asked.exposure, asked.outcome),
    )


def _small_sample_ratio(asked: Stratified, used: list[Cells], judged: str) -> Estimate | None:
    """For the summary, if a cell is small even with all the strata together."""
    together = two_by_two(*_summed(used), confidence=asked.confidence)
    if not together.has_small_cell:
        return None
    pool = pooled_odds_ratio_score if judged == "odds_ratio" else pooled_risk_ratio_score
    found = pool(used, asked.confidence) if used[1:] else getattr(together, f"headline_{judged}")
    return None if math.isnan(found.value) else found


def _summary(
    asked: Stratified,
    measure: report.ByStratum,
    homogeneity: ChiSquare,
    used: list[Cells],
    score: Estimate | None,
) -> str:
    exposure, outcome = named(asked.exposure, asked.outcome)
    remark = None
    if score:
        measure = replace(
            measure, adjusted=score, crude=measure.crude if asked.strata[1:] else score
        )
        if len(used) == 1:
            only = two_by_two(*used[0], confidence=asked.confidence)
            remark = meaning(score, measure.title.lower().removesuffix(" ratio"), only)
    return report.verdict(
        measure,
        homogeneity,
        asked.change_threshold,
        asked.stratifier or "stratum",
        f"of {outcome} with {exposure}",
        rough=any(smallest_expected(*cells) < SMALL_EXPECTED for cells in used),
        remark=remark,
    )


def _measures(asked: Stratified, names: list[str], pooled: MantelHaenszel) -> Measures:
    word = FREQUENCIES[asked.design]
    titles = {
        "risk_ratio": f"{word} ratio",
        "odds_ratio": "Odds ratio",
        "risk_difference": f"{word} difference (percentage points)",
    }
    keys = ["odds_ratio"] if asked.design == "case_control" else [asked.measure, *titles]
    cells = [stratum.cells for stratum in asked.strata]
    crude = two_by_two(*_summed(cells), confidence=asked.confidence)
    each = [
        None if row in pooled.left_out else two_by_two(*one, confidence=asked.confidence)
        for row, one in enumerate(cells)
    ]
    nothing = undefined("The stratum lacks exposed or unexposed people.", asked.confidence)
    measures = {}
    for key in dict.fromkeys(keys):
        scale = 100 if key == "risk_difference" else 1
        overall, adjusted, *strata = (
            getattr(one, key).scaled(scale) if one else nothing for one in (crude, pooled, *each)
        )
        rows = tuple(zip(names, strata, strict=True))
        measures[key] = report.ByStratum(titles[key], overall, adjusted, rows)
    return measures


def _warnings(
    asked: Stratified, names: list[str], pooled: MantelHaenszel, judged: str, homogeneity: ChiSquare
) -> tuple[str, ...]:
    found = []
    if pooled.left_out:
        found.append(
            "Left out of the adjusted estimates, for lack of exposed or unexposed people: "
            f"{listing(names[row] for row in pooled.left_out)}. The crude ones count everyone."
        )
    used = [
        (name, one)
        for row, (name, one) in enumerate(zip(names, asked.strata, strict=True))
        if row not in pooled.left_out
    ]
    sparse = [name for name, one in used if smallest_expected(*one.cells) < SMALL_EXPECTED]
    if sparse:
        doubtful = "The homogeneity test is" if homogeneity.degrees else "The limits are"
        found.append(
            f"An expected count is under {SMALL_EXPECTED} in {_named(sparse)}. "
            f"{doubtful} only a rough guide."
        )
    one_sided = [name for name, one in used if (one.a == 0) != (one.c == 0)]
    if judged == "risk_ratio" and one_sided and len(names) > 1:
        found.append(
            f"The homogeneity test of this ratio cannot use {_named(one_sided)}, where one "
            "group has no cases. See the Breslow-Day test too, which can."
        )
    if judged == "odds_ratio" and asked.design != "case_control":
        found.append(
            "With a common outcome, an odds ratio can change on adjustment without any "
            "confounding. The risk ratio is the safer guide."
        )
    return tuple(found)


def _method(asked: Stratified) -> str:
    risks = (
        "The ratio of risks or prevalences has Greenland-Robins limits and their difference "
        "Sato limits; each was tested for homogeneity with Cochran's Q. "
    ) * (asked.design != "case_control")
    return (
        "Strata were pooled by the Mantel-Haenszel method. The odds ratio has "
        "Robins-Breslow-Greenland limits and the Breslow-Day test of homogeneity. "
        f"{risks}Nothing was added to empty cells, and no test was corrected for continuity. "
        f"A homogeneity p under {SIGNIFICANCE} was read as effect modification on that "
        f"scale; such tests have little power. {report.rule(asked.change_threshold)}"
    )


def _from_ratios(asked: Stratified, stratifier: str) -> Result[Stratified, Measures]:
    crude = positive(asked.crude_ratio, "The crude ratio")
    adjusted = positive(asked.adjusted_ratio, "The adjusted ratio")
    rows = [
        ("Crude ratio", crude),
        ("Adjusted ratio", adjusted),
        ("Change in estimate (%)", 100 * report.change_in_estimate(crude, adjusted)),
    ]
    return Result(
        asked,
        {},
        f"Adjusting for {stratifier} takes the ratio from {number(crude)} to "
        f"{number(adjusted)}. "
        + report.confounding(crude, adjusted, asked.change_threshold, stratifier),
        (table("stratified_change", "Change in estimate", ("Measure", "Value"), rows),),
        f"{report.rule(asked.change_threshold)} An odds or hazard ratio of a common outcome "
        "can change without any confounding.",
        warnings=("Two ratios cannot show effect modification. That takes the strata.",),
        reading=f"A crude ratio of {number(crude)} is compared with one of {number(adjusted)} "
        f"adjusted for {stratifier}.",
    )


def _summed(strata: list[Cells]) -> Cells:
    a, b, c, d = map(sum, zip(*strata, strict=True))
    return a, b, c, d


def _named(strata: list[str]) -> str:
    """Quoted, since names such as "no" would read as part of the sentence."""
    return f"{'strata' if strata[1:] else 'stratum'} {listing(f'“{name}”' for name in strata)}"
