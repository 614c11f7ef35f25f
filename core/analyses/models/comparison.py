"""Crude beside adjusted estimates, as the line list and the survival page show them."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ...models.contrasts import Fitted
from ...models.regression import Effect
from ...models.terms import Terms
from ...wording import listing, number, percent
from .. import references
from ..result_tables import Table, limits, table, with_limits
from .contrasting import Contrast
from .counts import Counts
from .curves import Curve, tests_table
from .joint import Joint

_EVENTS_PER_TERM = 5
_RARE = 0.1
Model = TypeVar("Model", bound=Fitted)


@dataclass(frozen=True)
class Comparison(Generic[Model]):
    measure: str
    is_ratio: bool
    rows: int
    crude: list[Effect]
    adjusted: list[Effect]
    """No slope of a spline or a product is among them: only contrasts that mean something."""
    contrasts: list[Contrast]
    counts: list[Counts]
    openings: tuple[str, ...]
    """A sentence on the first column, and one on any two that interact."""
    model: str
    terms: Terms = field(repr=False)
    """With one row of the matrix only, since results are kept."""
    fitted: Model = field(repr=False)
    curves: tuple[Curve, ...] = ()
    joint: Joint | None = None
    risk: float | None = None
    """The share of rows that are cases, where odds ratios come from rows that show it."""

    @property
    def columns(self) -> list[str]:
        """Two that interact count as one."""
        return list(dict.fromkeys(one.column for one in self.adjusted))

    @property
    def references(self) -> tuple[str, ...]:
        found = [references.HARRELL] * bool(self.curves)
        if self.joint:
            found.append(references.KNOL_VANDERWEELE)
            found += [references.HOSMER_LEMESHOW] * bool(self.joint.reri)
            found += [references.KNOL_PREVENTIVE] * bool(self.joint.reri_from_lowest)
        return tuple(found)

    def tables(self, name: str) -> tuple[Table, ...]:
        found = [self._effects(name), *(self.joint.tables() if self.joint else ())]
        found += [tests_table(self.curves)] if self.curves else []
        found += [x.as_table(key, self.measure) for key, x in self.named_curves().items()]
        return tuple(found)

    def named_curves(self) -> dict[str, Curve]:
        """By number, since the names become those of files."""
        return {f"spline_{place}": one for place, one in enumerate(self.curves, 1)}

    @property
    def _measures(self) -> str:
        return f"{self.measure}s" if self.is_ratio else self.measure.replace(" ", "s ", 1)

    def _effects(self, name: str) -> Table:
        title = f"{self._measures} in {self.rows:,} rows"
        title = with_limits(title, self.crude[0].estimate.confidence)
        if len(self.columns) == 1:
            alone = ((one.label, *limits(one.estimate), one.p_value) for one in self.crude)
            return table(name, title, ("Term", "Crude", "Lower", "Upper", "p"), alone)
        return table(
            name,
            title,
            ("Term", "Crude", "Crude lower", "Crude upper", "Adjusted", "Lower", "Upper", "p"),
            (
                (one.label, *limits(alone.estimate), *limits(one.estimate), one.p_value)
                for alone, one in zip(self.crude, self.adjusted, strict=True)
            ),
        )

    def sentence(self) -> str:
        joint = [self.joint.sentence()] if self.joint else []
        return " ".join([*self.openings, *joint, *(curve.tests() for curve in self.curves)])

    def method(self) -> str:
        names = list(self.terms.codings)
        fitted = f"on the complete rows, with {listing(names)} alone, so nothing was adjusted for"
        if len(self.columns) > 1:
            together = f" ({listing(self.joint.pair)} as a pair)" if self.joint else ""
            fitted = (
                f"on the same complete rows: crude with each column alone{together}, and adjusted "
                f"with {listing(names, 50)} together"
            )
        parts = [f"{self._measures} with Wald limits came from {self.model} {fitted}."]
        if self.curves:
            parts.append(
                "Restricted cubic splines with four knots, at the 5th, 35th, 65th and 95th "
                f"percentiles, were used for {listing((x.method() for x in self.curves), 50)}. "
                "Wald tests judged all three terms of a spline, and its two non-linear terms."
            )
        if not self.curves:
            parts.append("Numeric columns entered as straight lines.")
        elif any(not (x.levels or x.knots) for x in self.terms.codings.values()):
            parts.append("Other numeric columns entered as straight lines.")
        return " ".join([*parts, *([self.joint.method()] if self.joint else [])])

    def warnings(self, events: float) -> list[str]:
        found, terms = [], len(self.terms.labels)
        if events < _EVENTS_PER_TERM * terms:
            found.append(
                f"There are under {_EVENTS_PER_TERM} outcomes for each term of the model "
                f"({number(events)} for {terms}), so the estimates may be biased."
            )
        if self.joint and self.risk and self.risk > _RARE:
            found.append(
                f"The outcome is common ({percent(self.risk)}), so RERI from odds ratios can be "
                "far from that of risks. Choose a model of risk ratios."
            )
        return found
