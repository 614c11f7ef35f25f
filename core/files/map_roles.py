"""What a column of a map or its table is for, beyond the roles that every page knows."""

import re
from collections.abc import Iterable

import pandas as pd

from . import roles, vocabulary
from .text import plain

_PATTERNS = {
    "cases": r"\b(?:caso|faelle|fallzahl|gevallen|tilfaelde|obito|mortes|morts|verstorbene|doden"
    r"|anzahl fall|sterfte|confirmed|infections|notifications|tested positive|positives)\b"
    r"|死者|患者数|感染者|陽性者|病例|发病|사망|확진|случа|умерш",
    "population": r"\b(?:bevoelkerung|abitanti|indbyggere|folkmangd|ludnosc)\b|住民|인구|населени",
    "expected": r"\b(?:esperados?|attendus?|attesi|erwartete?|verwacht)\b",
    "derived": r"\b(?:taxa|tasa|taux|tasso|pct|prop|proportion|share|smr|sir|asr|asmr|aar|dsr|ci"
    r"|inciden\w+|inzidenz|prevalen\w+|dens\w*|\w*dichte|adjusted|adj|standardi[sz]\w+|crude"
    r"|lower|upper|lcl|ucl|std|median|mean)\b"
    r"|(?:sterbe|todes|fall)rate|ziffer|100 ?(?:k\b|000)|密度|10万|割合",
    "stratum": r"\b(?:plec|genero|eta|race|ethnic\w*|raza|raca|hispanic|strat\w+|covariate)\b"
    r"|男女|성별|연령",
    "running": r"\bcum\b|[ck]umul|\bac+umul|\brunning\b|\bto date\b|累計|累積|累计|누적",
    "place": r"\b(?:town|city|village|state|province|prefecture|ward|parish|site|nom|nombre|nome"
    r"|naam|navn|nazwa|ort|stadt|\w*kreis|gemeinde|commune|comune|kommune|municipio|ville|ciudad"
    r"|provincia|departement|estado|bundesland)\b|都道府県|地域|市町村",
    "code": r"\b(?:cd|cod|codigo|codice|pcode?|iso\d?|nuts|gss|ags|insee|key|uid|fid)\b|\dcd\b"
    r"|(?:poly|geo|object|area|region|location|shape|feature)id$"
    r"|^(?:state|county|cnty|cousub|place|tract|cbsa)(?:id)?(?:fp|ns|ce)(?: ?\d\d)?$",
    "extent": r"^(?:(?:shape|st|geom) )?(?:area|leng(?:th)?|len|perimeter|perim|flache|superficie"
    r"|surface|aland|awater|hectares)(?: (?:km ?2?|sq ?km|sqm|m ?2?|ha))?$|面積"
    r"|^(?:sq ?km|km ?2|ha)$",
    "no_people": r"\b(?:tests?|tested|beds|doctors|cost|price|gdp|score|index|elevation)\b",
    "piece": r"^(?:(?:ogc )?fid|gid|object ?id(?: \d)?|oid|cartodb id)$"
    r"|\b(?:part|piece|polygon|island|isla|insel)\b|島",
}


def is_named(name: str, role: str) -> bool:
    if role == "derived" and roles.is_derived(name):
        return True
    if role == "stratum" and (roles.matching([name], "age") or roles.matching([name], "sex")):
        return True
    if role in ("cases", "population", "expected"):
        if is_named(name, "derived") or (role == "cases" and is_named(name, "expected")):
            return False
        if roles.matching([name], role):
            return True
    return bool(re.search(_PATTERNS[role], roles.words(name)))


def named(columns: Iterable[str], role: str) -> list[str]:
    return [name for name in columns if is_named(name, role)]


def is_amount(name: str) -> bool:
    amounts = ("cases", "population", "expected")
    return any(is_named(name, role) for role in amounts) or bool(roles.guess([name], "controls"))


def names_places(name: str) -> bool:
    """By their names or by their codes."""
    general = roles.guess([name], "name") or roles.guess([name], "identifier")
    own = is_named(name, "place") or is_named(name, "code")
    return bool(general or own) and not is_amount(name) and not is_named(name, "stratum")


def holds_codes(values: pd.Series) -> bool:
    name = str(values.name)
    if roles.guess([name], "identifier") or is_named(name, "code"):
        return not is_amount(name)
    if pd.api.types.is_numeric_dtype(values) or not len(texts := values.dropna().head(200)):
        return False
    return bool(texts.astype("str").str.fullmatch(r"[A-Za-z]{0,4}[\d._-]*\d[A-Z]?").all())


def is_stratum(values: pd.Series) -> bool:
    """Age, sex and the like, by the column's name or by its values."""
    name = str(values.name)
    if is_named(name, "derived") or is_amount(name):
        return False
    if is_fractional(values) and values.nunique() > len(values) / 2:
        return False
    if is_named(name, "stratum"):
        return True
    words = {plain(value) for value in values.dropna().unique()[:50]}
    bands = sum(bool(re.match(r"\D{0,2}\d{1,2} ?(?:-|–|~|to) ?\d{1,2}\b", x)) for x in words)
    return len(words & vocabulary.SEXES) > 1 or (
        bands > 1 and not any(x.count("-") > 1 for x in words)
    )


def is_fractional(values: pd.Series) -> bool:
    return pd.api.types.is_float_dtype(values) and bool((values % 1 > 0).any())
