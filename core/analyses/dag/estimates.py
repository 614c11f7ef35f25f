"""A diagram's effect, estimated from real or simulated data under each adjustment."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from ... import progress
from ...dag.adjustment import Question
from ...dag.dag import Dag
from ...dag.simulation import simulate
from ...errors import InputError
from ...models import regression
from ...models.terms import complete_rows, terms_of
from ...wording import listing, number
from ..columns import Columns, read_back
from ..guessing import counting_values
from ..models import per, readable_unit, reference_levels, sparse_references
from ..models.counts import Counts, Tally
from ..result_tables import limits, table, with_limits
from ..row_doubts import repeated_people
from .design import design_doubts, sampled_by_outcome
from .details import DagResult, as_set
from .implications import implication_tests
from .marginal import marginal_effects, why_none
from .marginal_words import added_to, withheld

_MAX_SETS = 10


class _Adjustment(NamedTuple):
    label: str
    names: list[str]
    valid: bool


def _single(dag: Dag) -> tuple[str, str]:
    exposures, outcomes = dag.with_role("exposure"), dag.with_role("outcome")
    if len(exposures) > 1 or len(outcomes) > 1:
        raise InputError("An estimate needs one exposure and one outcome. Mark just those.")
    return exposures[0], outcomes[0]


def _adjustments(result: DagResult, available: list[str]) -> tuple[list[_Adjustment], list[str]]:
    """The models to fit, crude first, and notes. A variable with no data counts as unmeasured."""
    dag, effect = result.details.dag, result.analysis.effect
    own, notes = dag.with_role("adjusted"), []
    absent = [name for name in dag.named(dag.measured) if name not in available]
    roles = {name: role for name, role in dag.roles.items() if role != "adjusted"}
    usable = replace(dag, roles=roles | dict.fromkeys(absent, "latent"))
    minimal = usable.minimal_adjustment_sets(effect=effect, limit=_MAX_SETS)
    unconfounded = minimal == [set()]
    found = [_Adjustment("Crude (valid)" if unconfounded else "Crude", [], unconfounded)]
    found += [_Adjustment(f"Minimal set {as_set(x)}", sorted(x), True) for x in minimal if x]
    if absent:
        notes.append(f"No column is matched to {listing(absent)}, which counts as not measured.")
    if set(own) & set(absent):
        notes.append(f"So your set {as_set(own)} was not fitted.")
    elif own and set(own) not in minimal:
        valid = dag.check_adjustment(effect=effect).valid
        label = f"Your set {as_set(own)} ({'valid' if valid else 'not valid'})"
        found.append(_Adjustment(label, own, valid))
    if not minimal.complete:
        notes.append(f"Only the first {_MAX_SETS} minimal sets were fitted.")
    return found, notes


def _estimated(
    result: DagResult, frame: pd.DataFrame, family: str
) -> tuple[DagResult, pd.DataFrame, list[_Adjustment]]:
    """`frame` has a column per variable, with the outcome as numbers. Also gives the rows used."""
    asked, (exposure, outcome) = result.analysis, _single(result.details.dag)
    adjustments, notes = _adjustments(result, list(frame))
    needed = [exposure, *sorted({name for one in adjustments for name in one.names})]
    rows, warnings = complete_rows(frame[[outcome, *needed]])
    terms, estimates, first_effects = terms_of(rows[needed]), [], []
    units: list[float] = []
    for index, (label, names, _) in enumerate(adjustments):
        progress.report(index / len(adjustments), "Fitting models")
        fitted = regression.fit(
            rows[outcome].to_numpy(float),
            terms.only([exposure, *names]),
            family,
            confidence=asked.confidence,
        )
        warnings += [line for line in fitted.doubtful if line not in warnings]
        own = [one for one in fitted if one.column == exposure]
        units = units or [readable_unit(one) for one in own]
        own = list(map(per, own, units))
        estimates += [(label if len(own) == 1 else f"{one.label}; {label}", one) for one in own]
        first_effects.append(own[0])
    name, measure = regression.FAMILIES[family]
    if not any(one.valid for one in adjustments):
        warnings.append("No valid set can be fitted, so every estimate here may be biased.")
    listed = table(
        "dag_estimates",
        with_limits(f"{measure} of {outcome} in {len(rows):,} rows", asked.confidence),
        ("Adjustment", "Term", "Estimate", "Lower", "Upper", "p"),
        ((label, one.label, *limits(one.estimate), one.p_value) for label, one in estimates),
    )
    tally = Tally(rows, None if family == "linear" else rows[outcome].to_numpy(float))
    sizes = [tally.size({exposure: level}) for level in terms.codings[exposure].levels]
    counts = [Counts(size, sizes[0]) for size in sizes[1:]] or [Counts(tally.size({}))]
    details = replace(
        result.details,
        counts=tuple(counts * len(adjustments)),
        estimates=tuple((label, one.estimate) for label, one in estimates),
        measure=measure,
        answer=_answer(measure, adjustments, first_effects),
    )
    estimated = replace(
        result,
        details=details,
        summary=f"{result.summary} {details.answer}",
        tables=(*result.tables, listed),
        method=f"{result.method} Effects were estimated by {name} on the same complete rows, with "
        "each numeric covariate as a straight line and no interactions.",
        notes=(*result.notes, *notes),
        warnings=(*result.warnings, *warnings),
    )
    return estimated, rows[needed], adjustments


def _answer(measure: str, adjustments: list[_Adjustment], effects: list[regression.Effect]) -> str:
    """The set is named, since the sentence before may have spoken of another."""
    crude = f"The crude {measure.lower()} for {effects[0].label} is {effects[0].estimate.text()}"
    valid = next((i for i, one in enumerate(adjustments) if one.valid), 0)
    if not valid:
        return f"{crude}."
    return (
        f"{crude}; adjusted for a valid set it is {effects[valid].estimate.text()}. That set is "
        f"{as_set(adjustments[valid].names)}."
    )


def _with_marginal(
    result: DagResult,
    outcome: pd.Series,
    rows: pd.DataFrame,
    adjustments: list[_Adjustment],
    is_risk: bool,
    is_sampled_by_outcome: bool,
) -> DagResult:
    """Under the user's own set if that is valid, or else the first valid one."""
    asked, dag, exposure = result.analysis, result.details.dag, rows.columns[0]
    valid = [one.names for one in adjustments if one.valid]
    if why := why_none(asked, rows[exposure], is_sampled_by_outcome):
        return withheld(result, why)
    if not valid:
        return withheld(result, "no valid set can be fitted.")
    own = set(dag.with_role("adjusted"))
    names = next((one for one in valid if own and set(one) == own), valid[0])
    try:
        found = marginal_effects(asked, outcome, rows[[exposure, *names]], is_risk=is_risk)
    except InputError as error:
        return withheld(result, str(error))
    return added_to(result, found)


def from_data(result: DagResult) -> DagResult:
    asked, dag = result.analysis, result.details.dag
    data, (exposure, outcome) = Columns(asked.source, level_order=asked.level_order), _single(dag)
    measured = dag.named(dag.measured)
    columns = {node: name for node, name in asked.columns if node in measured}
    if unmatched := [node for node in (exposure, outcome) if node not in columns]:
        raise InputError(f"Match {listing(unmatched)} to a column of the table.")
    if twice := {name for name in columns.values() if list(columns.values()).count(name) > 1}:
        raise InputError(
            f"Column {listing(sorted(twice))} is matched to two variables. Change one."
        )
    read = data.variables(columns.values(), asked.as_categories).set_axis(list(columns), axis=1)
    words, name = data.labels, columns[outcome]
    frame = pd.DataFrame({node: words.series(read[node].rename(x)) for node, x in columns.items()})
    family, told = "linear", f"the outcome is the amount in {words.column(name)}"
    if isinstance(read[outcome].dtype, pd.CategoricalDtype):
        yes = asked.case_values or counting_values(data.sheet.frame, columns[outcome])
        flags = data.indicator(columns[outcome], "the outcome", yes, "a case", "case_values")
        frame, family = frame.assign(**{outcome: flags}), asked.binary_model
        told = f"a case has {words.column(name)} = {listing(words.values(name, yes), joint='or')}"
    result, used, adjustments = _estimated(replace(result, notes=()), frame, family)
    if asked.marginal:
        is_sampled = family != "linear" and sampled_by_outcome(data, name, asked.design)
        outcomes = frame.loc[used.index, outcome]
        result = _with_marginal(result, outcomes, used, adjustments, family != "linear", is_sampled)
        if asked.design == "detect" and family != "linear" and result.details.marginal:
            data.doubts += design_doubts(name, frame[outcome])
    by_column = read.loc[used.index, list(used)].rename(columns=columns)
    sparse = sparse_references(by_column, data)
    data.doubts += repeated_people(data)
    parts = "A row is a person", told, reference_levels(words.frame(by_column))
    tests, doubts = implication_tests(dag, read)
    return replace(
        data.added_to(result),
        reading=read_back(parts, len(used), len(frame)),
        tables=(*result.tables, tests),
        method=f"{result.method} Implied independencies were tested by linear partial correlation "
        "(Pillai's trace for categories), each on its own complete rows, with Holm's correction.",
        warnings=(*result.warnings, *sparse, *doubts),
    )


def simulated(result: DagResult) -> DagResult:
    asked, dag = result.analysis, result.details.dag
    _single(dag)
    frame, truth = simulate(Question(dag, asked.effect), asked.true_effect, asked.rows, asked.seed)
    result, *_ = _estimated(result, frame, "linear")
    known = f"The true effect is {number(truth)}."
    no_way = "The diagram has no arrow to carry this effect, so its true value is 0."
    return replace(
        result,
        details=replace(
            result.details, true_effect=truth, answer=f"{known} {result.details.answer}"
        ),
        summary=f"{result.summary} {known}",
        method=f"{result.method} The data are simulated: {asked.rows:,} people from a linear model "
        f"with standard normal noise, seed {asked.seed}. A selection node keeps its upper half.",
        warnings=(*result.warnings, *[no_way] * (truth != asked.true_effect)),
    )
