"""Guessing what a column is for, from its name. The user sees every guess and can change it."""

import re
from collections.abc import Iterable

from .text import plain

_PLACE = r"(?:(?:point|centroid|cent|coord|gps|utm) ?)?"
_UNIT = r"(?: ?(?:coord|coordinate|centroid|dd|deg|degrees))?"
_WHO = (
    r"(?:case|patient|pat|pt|person|pers|subject|subj|participant|record|study|rand|unique|child"
    r"|individual|indiv|respondent|paciente|paziente|persona|sujet|caso)"
)
PATTERNS = {
    "age": r"\bages?\b|\bage ?(?:group|band|grp|class|cat|yrs|years)|\balder|\balter|\bedad"
    r"|\bidade|\bleeftijd|\bwiek\b|faixa etaria|年齢|年龄",
    "cases": r"\b(?:deaths?|cases?|events?|count|observed|obs|sids|died|dødsfald|deces|falle|cas"
    r"|casos|casi|obitos|defunciones|muertes|decessi|gestorbene|(?:sterbe|todes)fae?lle|overledenen"
    r"|doda|døde|zgony|numerator|registrations|admissions)\b|死亡|罹患|件数|症例",
    "population": r"\bpop(?:ulation)?s?\b|\bperson ?(?:years?|time)|\bpyrs?\b|\bpy\b|\bbirths?\b"
    r"|\bat risk\b|\bdenominator|\bbefolkning|\bbevolk(?:erung|ing)|\bpoblacion|\btotpop|\bpyears"
    r"|\bpopula[cz]|\bpopolazione|\b(?:in)?habitant|\beinwohner|\binwoners|\bresidents|人口|人年"
    r"|\bmid ?year\b(?!$)|^mid ?(?:19|20)\d\d\b|\bmye\b|\berp\b"
    r"|\bfolkmangd|\bfolketal|\bvaesto|\bludnosc",
    "expected": r"\bexp(?:ected)?\b|期待",
    "weight": r"\bweights?\b|\bstandard\b|\bpop(?:ulation)?\b|人口",
    "controls": r"\bcontrols?\b|対照",
    "value": r"\b(?:value|rate|mean|prevalence)\b|率",
    "covariate": r"\bage|\b(?:sex|gender|race|ethnicity)\b|年齢|性別",
    "identifier": r"\b(?:id|code|geoid|zip|tract|locationid)\b|fips|番号|コード",
    "diagnosis": r"\b(?:icd|dx|diag|diagnosis|code)\b|\bicd\d",
    "deprivation": r"depriv|\b[isw]?imd(?![a-z])|unemploy|poverty|\brpl themes\b|vulnerab|\bsvi\b"
    r"|townsend|carstairs|\badi\b|\bnzdep|\bincome|wealth|\bses\b|\bseifa|\birsd|quintile|decile"
    r"|quantile|\b(?:quintil|decil)|dezil|einkommen|defavoris|privacion",
    "year": r"\b(?:years?|yr|period|jahr|annee|ano|anno|jaar)\b|年[度次]|時間軸",
    "rate": r"\brates?\b|率",
    "group": r"\b(?:group|year|period|country|region|state|county|area|geo|sex|gender)\b|性別",
    "name": r"\b(?:name|county|municipality|country|district|region|tract|area|location|place)\b"
    r"|name\b|名|市区町村",
    "longitude": rf"^{_PLACE}(?:lon|long|lng|x|easting){_UNIT}$|\blongitude?\b|^intptlon|経度",
    "latitude": rf"^{_PLACE}(?:lat|y|northing){_UNIT}$|\blatitude?\b|^intptlat|緯度",
    "illness": r"\b(?:ill|illness|sick|case|caco|cc|disease|diseased|infected|chd|krank|erkrankt"
    r"|fall|malade|cas|enferm[oa]|caso|doente|malato|ziek|sjuk|syk|syg|chory|unwell|gastro"
    r"|gastroenteritis|casedef|krankheit|erkrankung|maladie|enfermedad|doenca|adoeceu|malattia"
    r"|ziekte|hasta|sairastui|болен|заболел)\b|発症|発病|症例|发病|病例",
    "outcome": r"\b(?:outcome|died|dead|death|deceased|event|verstorben|tod|deces|obito"
    r"|fallecido|muerte|evolucao|desfecho|issue|ausgang|survived|alive)\b|死亡|転帰",
    "onset": r"onset|\bsymp?t?\b|datesym|symdate|erkrank|beginn|\bdebut|sympt|sintoma"
    r"|\b(?:first|fell) (?:ill|sick)|\bsin pri|\binicio|\binizio|eerste ziekte|insjuk|発症|発病",
    "date": r"date|datum|\bdato|\bfecha|\bdata\b|\bdt\b|\bday\b|日",
    "birth": r"birth|\bdob\b|\bborn\b|\bbdate|geburt|geboorte|naiss|\bddn\b|nacim|\bnac\b|nasc"
    r"|\bbth\b|fodelse|fødsel|urodz|生年|誕生|出生",
    "time": r"time\b|\b(?:days|months|weeks|years|yrs|duration|follow ?up|fu|survival|surv|stop"
    r"|hours|os|pfs|dfs|rfs"
    r"|tstop|exit|zeit|dauer|tage|monate|duree|delai|jours|mois|suivi|tiempo|tempo|dias|meses)\b"
    r"|期間|日数|月数",
    "event": r"\b(?:status|event|died|dead|death|fustat|cens|censor|censored|ereignis|statut"
    r"|evenement|evento|estado|delta|failure|failed)\b|イベント|死亡",
    "sex": r"\b(?:sex|gender|geschlecht|sexe|sexo|sesso|geslacht|kon|kjønn|køn)\b|性別|性别",
    "person": rf"^(?:{_WHO} ?)?(?:id|identifier|uid)(?: ?(?:no|nr|num|number))?$|^id ?{_WHO}$"
    r"|^(?:case|patient|subject|participant) ?(?:no|nr|num|number)$"
    r"|^(?:patient|subject|participant|person|ptnum|pid|usubjid|mrn|seqn)$|患者番号|患者id",
}
_BETWEEN_WORDS = re.compile(r"[_.\-/()]+|(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z]{3})(?=[A-Z][a-z]{3}|\d)")
_DERIVED = r"\brates?\b|\bratio\b|\bper\b|percent|%|率|\b(?:taux|tasa|taxa|tasso|pct|prop)\b"
_NO_FOLLOW_UP = (
    rf"{PATTERNS['age']}|\bold\b|\b(?:pack|smok\w*|school\w*|educ\w*|start|entry|tstart)\b"
)


def words(name: str) -> str:
    return plain(_BETWEEN_WORDS.sub(" ", name))


def matching(columns: Iterable[str], role: str) -> list[str]:
    found = [name for name in columns if re.search(PATTERNS[role], words(name))]
    if role in ("cases", "population", "expected"):
        found = [name for name in found if not is_derived(name)]
    if role == "time":
        found = [name for name in found if not re.search(_NO_FOLLOW_UP, words(name))]
    if role == "cases":
        found = [name for name in found if not re.search(PATTERNS["expected"], words(name))]
    return found


def is_amount(name: str) -> bool:
    return any(matching([name], role) for role in ("cases", "population", "expected"))


def is_derived(name: str) -> bool:
    return bool(re.search(_DERIVED, words(name)))


def guess(columns: Iterable[str], role: str) -> str | None:
    return next(iter(matching(columns, role)), None)
