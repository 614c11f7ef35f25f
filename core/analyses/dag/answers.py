"""What a diagram says by itself: adjustment sets, paths, instruments and independencies."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal

from ...dag.adjustment import EFFECTS, Question, Verdict
from ...dag.dag import Dag
from ...dag.paths import Listed
from ...dag.roles import describe_roles
from ...errors import InputError
from ...memo import memoized
from ...wording import counted, listing
from .. import references
from ..base import Result
from ..result_tables import Table, table
from .details import LIMIT, DagDetails, DagResult, as_set
from .options import DagAnalysis

_METHOD = (
    "Adjustment sets were derived from the causal diagram by the generalized adjustment criterion "
    "(for a direct effect, the single-door criterion). They are valid only if the diagram is true."
)


@memoized
def diagram_result(text: str, effect: Literal["total", "direct"]) -> DagResult:
    dag, asked = Dag.parse(text), DagAnalysis(text=text, effect=effect)
    files = {"dag.txt": dag.to_dagitty()}
    if not (dag.with_role("exposure") and dag.with_role("outcome")):
        summary = "Mark an exposure and an outcome to see what to adjust for."
        return Result(asked, DagDetails(dag), summary, (), _METHOD, files=files)
    question, paths = Question(dag, effect), dag.paths(limit=LIMIT)
    minimal = {one: dag.minimal_adjustment_sets(effect=one, limit=LIMIT) for one in EFFECTS}
    sets = minimal[effect]
    verdict, none = dag.check_adjustment(effect=effect), question.why_none()
    single = question.x.bit_count() == question.y.bit_count() == 1
    instruments = [one.name for one in dag.instruments() if not one.given] if single else []
    tables = (
        _sets_table(dag, minimal),
        table(
            "dag_roles",
            "Each variable's role",
            ("Variable", "Role"),
            describe_roles(question, instruments).items(),
        ),
        table(
            "dag_paths",
            _cut("Paths from exposure to outcome", paths),
            ("Path", "Kind", "State", "Why"),
            ((p.text, p.kind, "open" if p.is_open else "blocked", p.why) for p in paths),
        ),
    )
    warnings = []
    if not question.on_causal_paths:
        warnings.append(
            "No causal path leads from exposure to outcome: the diagram says there is no effect."
        )
    if unmeasured := dag.named((question.x | question.y) & dag.role_mask("latent")):
        warnings.append(
            f"With {listing(unmeasured)} not measured, no adjustment lets data give this effect."
        )
    if question.selected and sets and not question.generalizes(dag.mask(sets[0])):
        warnings.append("The effect is the one among those selected; it may differ in everyone.")
    if not paths.complete:
        warnings.append(
            f"Only {len(paths)} paths are listed and coloured. The verdict considers all."
        )
    return Result(
        asked,
        DagDetails(
            dag,
            tuple(paths),
            verdict,
            (none or verdict).path if none or question.adjusted else None,
        ),
        _summary(dag, effect, sets, verdict, none),
        tables,
        _METHOD,
        (references.VAN_DER_ZANDER, references.HENCKEL),
        warnings=tuple(warnings),
        files=files,
    )


def _cut(title: str, found: Listed) -> str:
    return title if found.complete else f"{title} (cut after {len(found):,}; there are more)"


def _summary(
    dag: Dag, effect: str, sets: Listed[set[str]], verdict: Verdict, none: Verdict | None
) -> str:
    exposure, outcome, adjusted = map(dag.with_role, ("exposure", "outcome", "adjusted"))
    target = f"the {effect} effect of {listing(exposure)} on {listing(outcome)}"
    if adjusted and verdict.valid:
        return f"Your set {as_set(adjusted)} is valid for {target}. {verdict.reason}"
    if adjusted:
        remedy = f"Add {listing(sorted(sets[0] - set(adjusted)))} to mend it." if sets else ""
        if none is not None:
            remedy = none.reason.removeprefix(verdict.reason).strip()
        return f"Your set {as_set(adjusted)} is not valid. {verdict.reason} {remedy}".strip()
    if none is not None:
        return f"No adjustment gives {target}. {none.reason}"
    if not sets[0]:
        return f"No adjustment is needed for {target}: no biasing path is open."
    others = f"{len(sets) - 1:,}{'' if sets.complete else '+'}"
    choice = f" Other minimal sets: {others}." if len(sets) > 1 else ""
    return f"For {target}, adjust for {listing(sorted(sets[0]), 12)}.{choice}"


def _sets_table(dag: Dag, minimal: dict[str, Listed[set[str]]]) -> Table:
    def words(names: Collection[str] | None) -> str:
        return (
            "no such set" if names is None else as_set(names) if names else "nothing to adjust for"
        )

    rows, title = [], "Adjustment sets"
    for effect, sets in minimal.items():
        rows += [(effect, "minimal", words(one)) for one in sets or [None]]
        title = title if sets.complete else f"Adjustment sets (minimal ones cut after {LIMIT} each)"
        if effect == "total":
            rows.append(
                (effect, "canonical: every usable ancestor", words(dag.canonical_adjustment_set()))
            )
            rows.append((effect, "optimal: the most precise", words(dag.optimal_adjustment_set())))
    return table("adjustment_sets", title, ("Effect", "Kind", "Set"), rows)


def refuse_unfittable(dag: Dag, *, is_simulated: bool) -> None:
    """Some pairs of roles can be reasoned about, but leave no model to fit."""
    asked, latent = dag.role_mask("exposure") | dag.role_mask("outcome"), dag.role_mask("latent")
    if names := dag.named(dag.role_mask("adjusted") & (asked | latent)):
        raise InputError(f"No model can adjust for {listing(names)}. Remove the role adjusted.")
    if not is_simulated and (names := dag.named(asked & latent)):
        raise InputError(f"Data cannot hold {listing(names)}, marked latent. Remove that role.")


def _answered(result: DagResult, answer: str) -> DagResult:
    details = replace(result.details, answer=answer)
    return replace(result, details=details, summary=f"{result.summary} {answer}")


def with_open_paths(result: DagResult) -> DagResult:
    paths = result.details.paths
    causal = [one.kind == "causal" for one in paths if one.is_open]
    return _answered(
        result,
        f"Of {counted(len(paths), 'path')} listed, {counted(sum(causal), 'is', 'are')} open and "
        f"causal, {causal.count(False):,} open and biasing, and {len(paths) - len(causal):,} "
        "blocked.",
    )


def with_other_ways(result: DagResult) -> DagResult:
    dag = result.details.dag
    instruments = [
        (one.name, as_set(one.given) if one.given else "nothing") for one in dag.instruments()
    ]
    front_doors = dag.front_door_sets()
    tables = (
        table("instruments", "Instruments", ("Instrument", "Given"), instruments or [("none", "")]),
        table(
            "front_door_sets",
            _cut("Front-door sets", front_doors),
            ("Mediators",),
            [(as_set(one),) for one in front_doors] or [("none",)],
        ),
    )
    found = (
        f"The diagram has {counted(len(instruments), 'instrument')} and "
        f"{'' if front_doors.complete else 'over '}{counted(len(front_doors), 'front-door set')}."
    )
    return _answered(replace(result, tables=(*result.tables, *tables)), found)


def with_independencies(result: DagResult) -> DagResult:
    asked, dag, details = result.analysis, result.details.dag, result.details
    implied = dag.implied_independencies(limit=LIMIT)
    title = _cut(
        f"The diagram implies {counted(len(implied), 'independence')} that data can test", implied
    )
    listed = table("implications", title, ("Statement",), ((str(one),) for one in implied))
    if asked.query_x and asked.query_y:
        path = dag.connecting_path(asked.query_x, asked.query_y, asked.query_given)
        pair = f"{listing(asked.query_x)} and {listing(asked.query_y)}"
        given = f" given {listing(asked.query_given)}" if asked.query_given else ""
        answer = f"{pair} are d-separated{given}: every path is blocked."
        if path is not None:
            answer = f"{pair} are d-connected{given}: {path.text} is open."
        details = replace(details, answer=answer, fault=path)
    summary = f"{result.summary} {details.answer}".strip()
    return replace(result, details=details, summary=summary, tables=(*result.tables, listed))
