"""The scan statistic: one engine for every model and every window shape."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

import numpy as np

from .. import progress
from ..errors import Floats, InputError, count, one_of, share
from ..significance import SIGNIFICANCE
from .border import oliveira_f
from .checks import DEFAULT_SEED, MAX_REPLICATES, checked_replicates, checked_seed
from .clusters import Cluster, best_clusters
from .draws import Draws
from .gini import GINI_FRACTIONS, GiniCurve, gini_coefficient
from .model import Model
from .models import Normal
from .search import BLOCK, Problem, Search, Windows
from .workers import in_parallel, turn

SIGNS = {"high": (1.0,), "low": (-1.0,), "both": (1.0, -1.0)}


@dataclass(frozen=True)
class ScanResult:
    clusters: tuple[Cluster, ...]
    """Best first, each sharing no region with an earlier one."""
    max_fraction: float
    max_regions: int | None
    replicates: int
    seed: int
    null_llrs: tuple[float, ...] = field(repr=False)
    """Each replicate's best `Cluster.statistic`."""
    gini: GiniCurve | None = None
    border: tuple[float, ...] | None = field(default=None, repr=False)
    """Oliveira's F: per region, the share of resampled maps with it in a significant cluster."""


@dataclass(frozen=True)
class Replicator:
    """Scores blocks of replicates."""

    draws: Draws
    search: Search

    def __call__(self, blocks: range) -> Floats:
        drawn = [self.draws.block(index) for index in blocks]
        amounts, bases = drawn[0]
        if len(drawn) > 1:
            amounts = np.concatenate([amount for amount, _ in drawn])
            bases = bases if len(bases) == 1 else np.concatenate([base for _, base in drawn])
        del drawn
        return self.search.maxima(amounts, bases)


Scorer = Callable[[range], Floats]
"""A replicator of any scan. It must pickle."""
Runner = Callable[[Scorer, Sequence[range], str], list[Floats]]
_runner: ContextVar[Runner] = ContextVar("runner", default=in_parallel)
_draws: ContextVar[Draws | None] = ContextVar("draws", default=None)


@contextmanager
def running_on(runner: Runner) -> Iterator[None]:
    """Send the replicates of the scans within to somewhere other than the local threads."""
    token = _runner.set(runner)
    try:
        yield
    finally:
        _runner.reset(token)


@contextmanager
def drawing_from(draws: Draws) -> Iterator[None]:
    """The scans within take their random maps from `draws`, if those are of its model and seed."""
    token = _draws.set(draws)
    try:
        yield
    finally:
        _draws.reset(token)


def scan(
    model: Model,
    windows: Windows,
    *,
    max_fraction: float = 0.5,
    max_regions: int | None = None,
    direction: str = "high",
    replicates: int = 999,
    seed: int = DEFAULT_SEED,
    gini: bool = False,
    min_cases: int = 0,
    border: int = 0,
) -> ScanResult:
    """Find clusters, and test them against `replicates` maps that have none.

    `direction` is high, low or both. With `gini`, the clusters are reported at the size limit
    that gives the significant ones the largest Gini coefficient (Han et al. 2016). A high cluster
    holds at least `min_cases` cases or events; for the normal model, any cluster holds that many
    regions. `border` resampled maps tell how surely each region lies in a cluster.

    >>> model = core.Poisson([2, 30, 28, 3, 2], population=[1000] * 5)
    >>> line = [[1], [0, 2], [1, 3], [2, 4], [3]]  # five regions in a row
    >>> cluster = core.scan(model, core.Echelon(line), replicates=99).clusters[0]
    >>> sorted(cluster.regions), cluster.p_value
    ([1, 2], 0.01)
    """
    share(max_fraction, "The largest share of the population", one=True)
    one_of(direction, SIGNS, "The direction")
    replicates, seed = checked_replicates(replicates), checked_seed(seed)
    if max_regions is not None and count(max_regions, "The largest number of regions") < 1:
        raise InputError("The largest number of regions must be at least 1.")
    if len(windows) < 2:
        raise InputError("A scan compares regions, and this map has only one. Use a finer map.")
    if gini and (isinstance(model, Normal) or not replicates or direction == "both"):
        raise InputError(
            "The Gini choice needs cases or events, one direction, and replicates. Change those, "
            "or switch it off."
        )
    fewest = count(min_cases, "The least number of cases")
    if count(border, "The number of resampled maps") > MAX_REPLICATES:
        raise InputError(f"Use at most {MAX_REPLICATES:,} resampled maps; 200 are enough.")
    if border and (isinstance(model, Normal) or 1 / (replicates + 1) > SIGNIFICANCE):
        raise InputError(
            "Telling how sure the border is needs cases or events, and 19 replicates or more. "
            "Change those, or switch it off."
        )
    if not isinstance(model, Model):
        raise InputError("The permutation model compares periods. Use `scan_over_time`.")
    model, draws = model.on_map(len(windows)), _draws.get()
    if draws is None or draws.model is not model or draws.seed != seed:
        draws = Draws(model, seed)

    def size_limit(fraction: float) -> float:
        return float(fraction * model.size.sum() * (1 + 1e-12))

    most_regions = min(int(max_regions or len(windows)), len(windows))
    totals = model.form, float(model.amount.sum()), float(model.base.sum()), float(fewest)
    limits = size_limit(max_fraction), most_regions
    problem = Problem(model, totals, limits, SIGNS[direction], seed)
    with turn(len(windows)):
        progress.report(0, "Preparing the scan (the first one after installing also compiles)")
        search = windows.search(problem)
        observed = search.candidates(problem.limits)
        null = null_scores(Replicator(draws, search), replicates, search.blocks_per_task)
        clusters, curve = best_clusters(problem, observed, null), None
        if gini:
            fractions = [f for f in GINI_FRACTIONS if f < max_fraction]
            reports = [
                best_clusters(problem, search.candidates((size_limit(f), most_regions)), null)
                for f in fractions
            ] + [clusters]
            values = [gini_coefficient(report, totals[1]) for report in reports]
            curve = GiniCurve((*fractions, max_fraction), tuple(values))
            clusters = reports[curve.fractions.index(curve.best_fraction)]
            limits = size_limit(curve.best_fraction), most_regions
        shares = tuple(oliveira_f(search, limits, null, int(border)).tolist()) if border else None
    best = tuple((observed.statistic or model.llr)(null).tolist())
    return ScanResult(clusters, max_fraction, max_regions, replicates, seed, best, curve, shares)


def null_scores(replicator: Scorer, replicates: int, blocks_per_task: int = 1) -> Floats:
    blocks, step = range(-(-replicates // BLOCK)), blocks_per_task
    tasks = [blocks[first : first + step] for first in blocks[::step]]
    maxima = _runner.get()(replicator, tasks, f"Scanning {replicates:,} random maps")
    return np.concatenate([np.empty(0), *maxima])[:replicates]
