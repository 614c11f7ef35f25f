"""Smoking in Whickham, in more and more age bands."""

from ...descriptive.outbreak import Contrast, cross
from ...files.source import Source
from ...files.tables import load_table
from ...rates.bands import from_lower_bounds
from ..calculators.options import Stratified, Stratum
from .details import Answer
from .options import Lesson

_STARTS = {1: [18], 2: [18, 65], 3: [18, 45, 65], 6: [18, 25, 35, 45, 55, 65]}
_DATA = Source(sample="whickham")


def answer(lesson: Lesson) -> Answer:
    women, strata = load_table(_DATA).frame, []
    for band in from_lower_bounds(_STARTS[lesson.age_bands]):
        some = women[women["age"].between(band.start, band.stop, inclusive="left")]
        a, b, c, d = cross(
            some["smoker"], Contrast("smoker", "Yes", "smoker"), (some["outcome"] == "Dead") * 1
        )
        strata.append(Stratum(name=str(band), a=a, b=b, c=c, d=d))
    case = Stratified(strata=tuple(strata))
    ratios = case.compute().details["risk_ratio"]
    sentence = f"With all ages together, the smokers' risk ratio of death is {ratios.crude.text()}."
    if len(strata) > 1:
        sentence = (
            f"Within {len(strata)} age bands, the smokers' risk ratio is {ratios.adjusted.text()}."
        )
    method = "Bands are pooled by Mantel-Haenszel."
    return Answer(sentence, case, (ratios, strata), method, credit=_DATA.attribution())
