"""Which end of a measure of deprivation is the deprived one, where its name or labels tell."""

import re

import pandas as pd

from . import roles
from .levels import by_meaning, is_graded
from .text import plain

_MOST, _LEAST = "(?:most|more|highest|plus|mas|starksten)", "(?:least|less|lowest|moins|menos)"
_WORSE, _BETTER = "(?:depriv|disadvantag|defavoris|desfavorec)", "(?:affluen|advantag|favoris)"
_DEPRIVED = rf"{_MOST} {_WORSE}|{_LEAST} {_BETTER}|poorest|\bpoor\b|\bworst\b"
_AFFLUENT = rf"{_LEAST} {_WORSE}|{_MOST} {_BETTER}|\brich(?:e[rs]t?)?\b|wealthiest|\bbest\b"
_MOST_GROUPS = 20
_ORDINALS = ("second", "third", "fourth", "fifth")
_RANKED = r"decile|quintile|quartile|tertile|vigintile|percentile|\b(?:rank|dec|quint|group|q)\b"
_UK_INDEX = (
    r"\b[isw]?imd(?![a-z])|\biod\b|\bnimdm\b|ind(?:ex|ices) of multiple deprivation|\bidaci\b"
)
_HIGH_BY_DEFINITION = r"\bnz ?dep|\badi\b|\bsvi\b|\brpl\b|vulnerab"
_HARDSHIP = (
    r"depriv|unemploy|poverty|townsend|carstairs|overcrowd|illitera|low income|uninsured|arbeitslos"
    r"|armut|chomage|pauvrete|desempleo|pobreza|失業|貧困"
)
_MEANS = (
    r"income|wealth|affluen|earning|salary|\bgdp\b|\bhdi\b|einkommen|revenu"
    r"|ingreso|ren[dt]a\b|所得|収入"
)
_PLAIN_MEANS = (
    rf"{_MEANS}|median|mean|average|avg|household|family|personal|disposable|equivali[sz]ed|annual"
    r"|monthly|weekly|capita|decile|quintile|quartile|tertile|group|level|index|category|haushalts?"
    r"|moyen|medi[ao]|平均|世帯|\b(?:s|[ct]e?|hh|med|net|gross|total|per|head|of|in|usd|eur|gbp|ppp|q)\b"
)
_TURNED = r"\b(?:ratio|above|not?|non|without|out of)\b"
"""As in a ratio of income to the poverty line, which falls with hardship."""
_AUSTRALIAN = r"\bseifa\b|\birsa?d\b"


def ranks(labels: pd.Series) -> pd.Series | None:
    """Worded groups as numbers: "Q2" is 2, and low, middle and high count up. None if unordered."""
    distinct = list(labels.dropna().unique())
    ends = [_end(text) for text in distinct]
    if len(distinct) > 2 and None not in ends:
        # "Second most deprived" counts from its own end.
        steps = [
            _ordinal(x) if end else -_ordinal(x) for x, end in zip(distinct, ends, strict=True)
        ]
        order = {
            x: float(step % (len(distinct) + 1)) for x, step in zip(distinct, steps, strict=True)
        }
        if len(set(order.values())) == len(distinct):
            return labels.map(order).astype(float)
    digits = {text: re.search(r"\d+", text) for text in distinct}
    place = {text: float(found[0]) for text, found in digits.items() if found}
    bare = [text for text in distinct if text not in place and _end(text) is not None]
    is_framed = len(bare) == 2 and bare == [distinct[0], distinct[-1]] and len(distinct) > 2
    if is_framed and sorted(place.values()) == list(range(2, len(distinct))):
        # "Poorest, 2, 3, 4, richest": only the rows' order tells which end has the number 1.
        first, last = bare if place[distinct[1]] == 2 else bare[::-1]
        place |= {first: 1, last: len(distinct)}
    if len(set(place.values())) < len(distinct):
        graded = by_meaning(distinct)
        if place or graded.basis != "meaning" or not all(map(is_graded, distinct)):
            return None
        place = {text: float(index) for index, text in enumerate(graded.levels)}
    return labels.map(place).astype(float)


def has_ends(labels: pd.Series) -> bool:
    """Whether the labels, under any heading, run from a poorest group to a richest."""
    distinct = labels.dropna().drop_duplicates()
    if not 2 < len(distinct) <= _MOST_GROUPS:
        return False
    distinct = distinct.astype("str")
    return {True, False} <= set(map(_end, distinct)) and ranks(distinct) is not None


def higher_is_deprived(name: str | None, values: pd.Series, labels: pd.DataFrame) -> bool | None:
    """None where nothing tells. `labels` are the table's worded columns, in the same rows."""
    for _, texts in labels.items():
        ends = {text: _end(text) for text in texts.dropna().unique()[:200]}
        deprived = texts.map(ends)
        worst, best = values[deprived.eq(True)].mean(), values[deprived.eq(False)].mean()
        # The rows' order is a ranking only if it runs from one end to the other.
        if name is None and len(texts) and deprived.iloc[[0, -1]].isna().any():
            continue
        if pd.notna(worst) and pd.notna(best) and worst != best:
            return bool(worst > best)
        if texts.name == name and pd.notna(worst) != pd.notna(best):
            return bool(worst > values.mean() or best < values.mean())
    return None if name is None else _by_name(name, values)


def _ordinal(label: str) -> int:
    return next((n for n, word in enumerate(_ORDINALS, 2) if word in plain(label)), 1)


def _end(label: str) -> bool | None:
    text = plain(label)
    return True if re.search(_DEPRIVED, text) else False if re.search(_AFFLUENT, text) else None


def _stated(text: str) -> bool | None:
    """As a heading has it: "1 = most deprived", "poorest: 5" or "least deprived first"."""
    end, place = f"{_DEPRIVED}|{_AFFLUENT}", r"\b(?:\d{1,3}|high\w*|low\w*|first|last)\b"
    gap = r"(?:[ =:]|\b(?:is|the|am|le)\b)*"
    before = rf"(?P<place>{place}){gap}(?P<end>{end}|(?:most|least)\b(?! \w))"
    after = rf"(?P<end>{end})\w*{gap}(?P<place>{place})"
    if not (found := re.search(before, text) or re.search(after, text)):
        return None
    is_low = found["place"].startswith("low") or found["place"] in ("0", "1", "01", "first")
    is_deprived = _end(found["end"])
    return (found["end"] == "most" if is_deprived is None else is_deprived) != is_low


def _by_name(name: str, values: pd.Series) -> bool | None:
    text, known = roles.words(name), values.dropna()
    if (stated := _stated(text)) is not None:
        return stated
    if first := re.search(r"\b1 ?(?:[=:]|is)? ?(high|top|low|bottom)", text):
        is_hardship = re.search(f"{_HARDSHIP}|{_UK_INDEX}|{_HIGH_BY_DEFINITION}", text)
        if is_hardship or re.search(rf"{_MEANS}|\bses\b", text):
            return (first[1] in ("high", "top")) != bool(is_hardship)
    is_whole = bool(len(known)) and not (known % 1).any()
    is_ranked = bool(re.search(_RANKED, text)) or (is_whole and set(known) <= set(range(1, 11)))
    if re.search(_UK_INDEX, text):
        # Scores rise with deprivation, but rank 1 and decile 1 are the most deprived.
        return "score" in text or not (is_ranked or is_whole)
    if re.search(_HIGH_BY_DEFINITION, text):
        return True
    if re.search(_AUSTRALIAN, text):
        return False
    if re.search(_HARDSHIP, text):
        is_open = is_ranked and not re.search(r"rate|%|score|percent\b", text)
        return None if is_open or re.search(_TURNED, text) else True
    # Any further word may turn it round: income support, income deprived, rank by GDP.
    is_plain = re.search(_MEANS, text) and not re.search(r"[^\W\d]", re.sub(_PLAIN_MEANS, "", text))
    return False if is_plain else None
