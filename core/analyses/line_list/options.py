"""What the page asks for."""

from typing import ClassVar, Literal

from ...descriptive.calendar import CalendarStep
from ...files.source import Source
from ...options import Confidence
from ..association import FREQUENCIES, Design
from ..base import Updates
from ..columns import LevelOrder
from ..models.options import ModelOptions

FOCUSES = {
    "attack_rates": "Attack rates",
    "curve": "Epidemic curve",
    "table_one": "Table 1",
    "regression": "Regression",
}
_FOODS = (
    "baked.ham spinach mashed.potato cabbage.salad jello rolls brown.bread milk coffee water cakes "
    "vanilla.ice.cream chocolate.ice.cream fruit.salad"
)


class LineList(ModelOptions):
    TITLE = "Line list"
    FILE_STEM = "line_list"
    EXAMPLE: ClassVar[Updates] = {"level_order": "meaning", "table_layout": "journal"}
    kind: Literal["line_list"] = "line_list"
    source: Source = Source(sample="oswego")
    outcome: str | None = "ill"
    case_values: tuple[str, ...] = ("yes",)
    focus: Literal["attack_rates", "curve", "table_one", "regression"] = "attack_rates"
    design: Literal["cohort", "case_control"] = "cohort"
    exposures: tuple[str, ...] = tuple(_FOODS.split())
    onset: str | None = "onset.date"
    onset_time: str | None = "onset.time"
    day_first: bool | None = None
    step_hours: Literal[1, 2, 3, 6, 12, 24, 168] | None = None
    described: tuple[str, ...] = ("age", "sex", "vanilla.ice.cream")
    described_by: str | None = None
    """None compares the cases with the others."""
    covariates: tuple[str, ...] = ("vanilla.ice.cream", "chocolate.ice.cream", "cakes")
    model: Literal[
        "logistic", "log_binomial", "robust_poisson", "poisson", "negative_binomial", "linear"
    ] = "logistic"
    person_time: str | None = None
    as_categories: tuple[str, ...] = ()
    yes_code: Literal["1", "2"] | None = None
    """In columns that hold only 1 and 2. None follows the outcome's coding."""
    confidence: Confidence = 0.95
    level_order: LevelOrder = "spelling"
    """The value that a column's others are compared with: the first by spelling, or by meaning."""
    cases_only: bool = False
    """Everyone is a case, for the curve and Table 1. Any outcome is then what became of them."""
    count: str | None = None
    """The column that says how many people each row stands for."""
    calendar_step: CalendarStep | None = None
    """Numbered weeks or months, in place of `step_hours`."""
    stacked_by: str | None = None
    matched_by: str | None = None
    """The column that a case shares with its controls, for conditional logistic regression."""
    clustered_by: str | None = None
    """The column of the groups whose rows are not independent, for cluster-robust errors."""
    table_layout: Literal["full", "journal"] = "full"
    """Table 1 with both mean and median; or with one of them, and standardized differences."""
    medians: tuple[str, ...] = ()
    """The columns that the journal's Table 1 gives by their median, and not by their mean."""

    @property
    def ratio_name(self) -> str:
        return f"{FREQUENCIES[self.read_as]} ratio"

    @property
    def read_as(self) -> Design:
        """Matched sets give odds ratios only."""
        return "case_control" if self.matched_by else self.design

    @property
    def everyone_is_a_case(self) -> bool:
        return self.cases_only and self.focus in ("curve", "table_one")

    @property
    def shows_cases(self) -> bool:
        """With neither an outcome nor an onset, a list may as well be of a whole school."""
        return bool(self.outcome or self.onset)

    @property
    def counts_events(self) -> bool:
        is_poisson = self.model == "poisson" and not self.case_values
        return self.focus == "regression" and (is_poisson or self.model == "negative_binomial")

    @property
    def is_measured(self) -> bool:
        return self.focus == "regression" and self.model == "linear"

    @property
    def has_cases(self) -> bool:
        """Whether the outcome is read as yes or no, by `case_values`."""
        return not (self.counts_events or self.is_measured)

    @property
    def has_person_time(self) -> bool:
        is_given = self.model == "negative_binomial" and self.person_time is not None
        return is_given or self.model == "poisson"
