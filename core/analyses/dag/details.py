"""What the result holds for the charts."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ...dag.adjustment import Verdict
from ...dag.dag import Dag
from ...dag.paths import Path
from ...errors import Floats
from ...estimate import Estimate
from ..base import Result
from .options import DagAnalysis

if TYPE_CHECKING:
    from ...models.marginal import Marginal
    from ..models.counts import Counts

IMBALANCE = 0.1
"""The standardized difference above which groups are commonly called unlike."""


class Balance(NamedTuple):
    label: str
    before: float
    after: float


class Group(NamedTuple):
    """The rows with one level of the exposure."""

    level: str
    rows: int
    effective_rows: float
    scores: tuple[float, float]
    """The lowest and the highest propensity score."""
    mean_weight: float
    largest_weight: float
    histogram: Floats


@dataclass(frozen=True)
class MarginalEffects:
    exposure: str
    outcome: str
    adjusted: tuple[str, ...]
    curved: tuple[str, ...]
    modifiers: tuple[str, ...]
    standardized: "Marginal | None"
    weighted: "Marginal"
    with_known_weights: Estimate
    """The weighted difference, with the limits that ignore how the weights were estimated."""
    groups: tuple[Group, Group]
    """The unexposed, then the exposed."""
    score_edges: Floats
    outside_overlap: int
    balance: tuple[Balance, ...]
    notes: tuple[str, ...]
    failure: str
    """Why nothing is standardized, if so."""

    @property
    def is_risk(self) -> bool:
        return self.weighted.ratio is not None

    @property
    def methods(self) -> list[tuple[str, "Marginal"]]:
        both = ("Standardization", self.standardized), ("Weighting", self.weighted)
        return [(name, one) for name, one in both if one]


@dataclass(frozen=True)
class DagDetails:
    dag: Dag
    paths: tuple[Path, ...] = ()
    verdict: Verdict | None = None
    """On the variables marked adjusted. None until there are an exposure and an outcome."""
    fault: Path | None = None
    estimates: tuple[tuple[str, Estimate], ...] = ()
    counts: tuple["Counts", ...] = ()
    """Behind each estimate."""
    measure: str = ""
    true_effect: float | None = None
    answer: str = ""
    """To the question of the open tab."""
    marginal: MarginalEffects | None = None
    marginal_answer: str = ""
    """Marginal effects in a sentence, or why there are none."""


DagResult = Result[DagAnalysis, DagDetails]


LIMIT = 200


def as_set(names: Iterable[str]) -> str:
    return f"{{{', '.join(sorted(names))}}}"
