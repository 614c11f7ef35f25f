"""The likely role of each column of a map and its table."""

import numpy as np
import pandas as pd

from ...errors import Integers
from ...files import map_roles, periods, roles, vocabulary
from ...prepare.loading import load_atlas
from ..draft import Draft
from ..guessing import counting_values
from . import absent, columns, line_lists, second_table, suggest_joins
from .options import ScanOptions
from .splits import cells_without, is_shared, repeats_across, splitting

_RARE = 0.2
"""Cases are a small share of their population; one sex is about as large as the other."""
_GROWS = 0.3
_FEWEST_PEOPLE = 100
_LEAST_CODE = 10_000


def guess(draft: Draft) -> None:
    atlas = load_atlas(draft["data.borders"])
    suggest_joins.sort_tables(draft)
    frame, region = suggest_joins.rows(draft, atlas)
    second = suggest_joins.populations(draft, atlas)
    draft.propose("data.name", likely_name(atlas.sheet.frame))
    further = atlas.sheet.frame.drop(columns=list(frame), errors="ignore")
    is_joined = not draft["data.table"].is_empty
    is_list = draft.propose(
        "data.count_rows",
        is_joined
        and region is not None
        and not any(path in draft.chosen and draft[path] for path in ("data.cases", "data.value"))
        and line_lists.lists_cases(frame, region, by_points=bool(draft["data.longitude"])),
    )
    amounts = likely_amounts(draft, frame.iloc[:, :0] if is_list else frame, further, second)
    _model(draft, frame, *amounts)
    _, population, expected, _ = amounts
    strata: list[str] = []
    if second is not None and not expected:
        strata = second_table.shared_strata(frame, second, amounts, is_list=is_list)
    elif region is not None and population in frame and not expected:
        strata = likely_strata(frame[region >= 0], region[region >= 0], str(population), amounts)
    draft.propose("data.adjust_for", tuple(strata))
    draft.propose("data.population_once", ())
    draft.propose("data.absent", "zero" if is_list else "missing")
    for path, key in (("data.absent", absent.KEY), ("data.count_rows", line_lists.KEY)):
        if path in draft.chosen:
            draft.settle(key)
    draft.propose("neighbors.rule", "queen" if atlas.neighbors is None else "file")
    draft.propose("view.covariates", ())
    _scan(draft)


def _scan(draft: Draft) -> None:
    """The balanced scan takes the classic one's place, which alone needs a limit in regions."""
    if draft["scan.shape"] == "echelon":
        if draft.propose("scan.shape", "balanced") == "balanced":
            draft.propose("scan.max_regions", None)
        elif draft["scan.max_regions"] is None:
            draft.propose("scan.max_regions", ScanOptions().max_regions)


def likely_amounts(
    draft: Draft, frame: pd.DataFrame, further: pd.DataFrame, second: pd.DataFrame | None
) -> tuple[str | None, str | None, str | None, str | None]:
    """The cases, population, expected cases and controls. `further` are the map's own columns."""
    rates = columns.quotients(frame)
    numeric = [name for name in frame.select_dtypes("number") if name not in rates]
    every = [*numeric, *further.select_dtypes("number")]
    set_aside = [draft[x] for x in ("data.population", "data.expected") if x in draft.chosen]
    counts = sorted(
        (name for name in map_roles.named(numeric, "cases") if name not in set_aside),
        key=lambda name: (map_roles.is_fractional(frame[name]), _may_run(name), _is_part(name)),
    )
    people = [name for name in map_roles.named(every, "population") if name not in counts[:1]]
    unnamed = _by_size(frame, numeric, counts[:1], [x for x in people[:1] if x in frame])
    if second is not None:
        every += map_roles.named(second.select_dtypes("number"), "expected")
        people = second_table.likely_populations(second)
    are_counts = draft["data.count_rows"] or draft.has("data.absent", "zero")
    has_people = are_counts or (bool(people) and people[0] not in frame)
    if second is not None or (has_people and not unnamed[0]):
        unnamed = _only_count(frame, numeric), None
    cases = draft.propose("data.cases", next(iter(counts), unnamed[0]))
    if "data.cases" in draft.chosen and columns.sibling_counts(frame, str(cases)):
        draft.settle(columns.OTHER_PARTS)
    expected = draft.propose("data.expected", _first(map_roles.named(every, "expected"), cases))
    controls = draft.propose("data.controls", roles.guess(numeric, "controls"))
    if not people and not expected and not controls and cases in frame:
        people = list(filter(None, _by_size(frame, numeric, [str(cases)], [])[1:]))
    if are_counts and not people and not expected and second is None:
        people = [x for x in second_table.likely_populations(further) if _is_peopled(further[x])]
    people.sort(key=lambda name: (-len(_marks(name) & _marks(cases or "")), _is_part(name)))
    population = _first(people, cases if second is None else None)
    return cases, draft.propose("data.population", population), expected, controls


def _is_peopled(values: pd.Series) -> bool:
    is_whole = not map_roles.is_fractional(values) and not _numbers_rows(values)
    is_other = map_roles.is_named(str(values.name), "no_people")
    return is_whole and not is_other and bool(values.median() >= _FEWEST_PEOPLE)


def _only_count(frame: pd.DataFrame, numeric: list[str]) -> str | None:
    """Beside populations from elsewhere, a table's one column of whole numbers counts cases."""
    found = columns.measures(frame[numeric])
    is_count = len(found) == 1 and found == line_lists.possible_counts(frame[numeric])
    return found[0] if is_count and not roles.guess(found, "value") else None


def _marks(name: str) -> set[str]:
    """The sex or the year that a column's name speaks of."""
    words = roles.words(name).split()
    return {x for x in words if x in vocabulary.SEXES or (x.isdigit() and len(x) == 4)}


def _is_part(name: str) -> bool:
    return not _marks(name).isdisjoint(vocabulary.SEXES)


def _may_run(name: str) -> bool:
    return map_roles.is_named(name, "running")


def _first(names: list[str], taken: str | None) -> str | None:
    return next((name for name in names if name != taken), None)


def _by_size(
    frame: pd.DataFrame, numeric: list[str], cases: list[str], people: list[str]
) -> tuple[str | None, str | None]:
    """Where names do not tell: the only two counts, if one is a small part of the other."""
    counts = [
        name
        for name in columns.measures(frame[numeric])
        if not map_roles.is_fractional(frame[name])
        and not map_roles.is_named(name, "derived")
        and not map_roles.names_places(name)
        and not roles.guess([name], "value")
        and not (frame[name] < 0).all()
        and not _numbers_rows(frame[name])
    ]
    if len(counts := list(dict.fromkeys((*cases, *people, *counts)))) != 2:
        return None, None
    few, many = sorted(counts, key=lambda name: frame[name].sum())
    if many in cases or few in people or (frame[few] > frame[many].where(frame[many] > 0)).any():
        return None, None
    if few not in cases and map_roles.is_named(few, "no_people"):
        return None, None
    if few not in cases and len(frame) > 3 and frame[few].nunique() == 1:
        return None, None  # the same everywhere: the code of the larger area, or a year
    is_rare = frame[few].sum() < _RARE * frame[many].sum()
    if is_rare and (many in people or _may_be_people(frame[many], frame[few])):
        return few, many
    return None, None


def _may_be_people(values: pd.Series, cases: pd.Series) -> bool:
    """Where there are more people, there are more cases."""
    name = str(values.name)
    if map_roles.is_amount(name) or map_roles.is_named(name, "no_people"):
        return False
    if roles.guess([name], "deprivation"):
        return False
    is_varied = values.max() > 3 * values.min() and cases.nunique() > 1
    return not is_varied or bool(values.corr(cases, method="spearman") > _GROWS)


def _numbers_rows(values: pd.Series) -> bool:
    return len(values) > 3 and bool((np.diff(np.sort(values.to_numpy())) == 1).all())


def _may_number_areas(values: pd.Series) -> bool:
    """Official codes are whole, distinct, and begin with the larger area's digits."""
    is_long = not map_roles.is_fractional(values) and values.min() >= _LEAST_CODE
    return bool(is_long and values.is_unique and values.max() < 1.1 * values.min())


def _model(
    draft: Draft,
    frame: pd.DataFrame,
    cases: str | None,
    population: str | None,
    expected: str | None,
    controls: str | None,
) -> None:
    numeric = [name for name in frame.select_dtypes("number") if name not in (cases, population)]
    spans = [name for name in numeric if not map_roles.is_stratum(frame[name])]
    time = draft.propose("data.time", roles.guess(spans, "time"))
    event = draft.propose("data.event", roles.guess(frame, "event"))
    draft.propose("data.event_values", counting_values(frame, event))
    # Among several unnamed numbers, such as a border file's areas and lengths, none is guessed.
    measured = [name for name in columns.measures(frame) if name in numeric]
    # Beside a population, a whole 'incidence' may as well be a count.
    likely = [x for x in measured if not population or map_roles.is_fractional(frame[x])]
    rates = [*roles.matching(numeric, "value"), *map_roles.named(likely, "derived")]
    sole = likely[: len(measured) == 1]
    if draft["data.table"].is_empty:
        sole = [name for name in sole if not _may_number_areas(frame[name])]
    value = draft.propose("data.value", _first([*rates, *sole], None))
    is_asked_for = "data.value" in draft.chosen and "data.cases" not in draft.chosen
    model = "poisson"
    if cases and controls:
        model = "bernoulli"
    elif time and event and not population:
        model = "exponential"
    elif draft["data.count_rows"]:
        model = "poisson"
    elif value and (is_asked_for or not (cases or expected)):
        model = "normal"
    draft.propose("data.model", model)


def likely_strata(
    frame: pd.DataFrame, region: Integers, population: str, amounts: tuple[str | None, ...]
) -> list[str]:
    """What splits each region's people, unlike periods, causes and smaller places."""
    splits, found = splitting(frame, region, amounts), []
    for name in splits:
        values, others = frame[name], [one for one in splits if one != name]
        cell = cells_without(frame, region, others)
        if map_roles.is_stratum(values) or (
            not periods.holds_periods(values)
            and not map_roles.names_places(name)
            and is_shared(values, region)
            and not repeats_across(frame[population], cell)
        ):
            found.append(name)
    return found


def likely_name(frame: pd.DataFrame) -> str | None:
    texts = list(frame.select_dtypes(exclude="number"))
    varied = [name for name in texts if frame[name].nunique() > len(frame) / 2]
    worded = [name for name in varied if not map_roles.holds_codes(frame[name])]
    named = roles.guess(worded, "name") or roles.guess(varied, "name")
    return named or next(iter([*worded, *varied, *texts]), roles.guess(frame, "name"))
