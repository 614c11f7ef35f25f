"""What the page asks for."""

from typing import Annotated, ClassVar, Literal, NamedTuple, Self, get_args

from pydantic import Field, model_validator

from ...options import Confidence, Seed
from ..base import Analysis, Updates

MAPS = 6
Focus = Literal["odds", "simpson", "age", "collider", "interval", "flood", "chance", "warning"]
Threshold = Literal[5, 10, 20, 50, 100, 200, 500]
"""Each divides 1,000, so that a test with 999 replicates can meet it exactly."""
THRESHOLDS: tuple[int, ...] = get_args(Threshold)


class Topic(NamedTuple):
    title: str
    """It shows before the guess, so it does not name the pitfall."""
    question: str
    moral: str
    choices: tuple[str, ...]
    right: int | None
    """Counted from 1. None where it changes with the seed."""
    proof: Updates
    """The settings that show the right answer, which a guess puts in force."""


TOPICS = {
    "odds": Topic(
        "1 Odds ratio",
        "An exposure triples a risk, from 30% to 90%. What is the odds ratio?",
        "Odds and risks are close only while the outcome is rare. As it becomes common, the odds "
        "ratio runs away from 1, so do not read it as “times the risk”.",
        ("About 3", "About 9", "About 20"),
        3,
        {"baseline_percent": 30, "risk_ratio": 3},
    ),
    "simpson": Topic(
        "2 Smoking",
        "In Whickham, smokers died less often than non-smokers over 20 years. Why?",
        "Simpson's paradox: few of the old women smoked, and the old die sooner. Age confounds "
        "the comparison until like is compared with like.",
        ("Smoking protects", "Confounding", "Chance"),
        2,
        {"age_bands": 3},
    ),
    "age": Topic(
        "3 Death rates",
        "Denmark's death rate fell by 9% from 1974 to 2012. How did it change, age for age?",
        "Death rates fell at each age while the population grew older. The standard changes the "
        "level of the adjusted rates much more than their ratio.",
        ("It fell by about 40%", "It fell by about 9%", "It rose"),
        1,
        {"standard": "WHO World 2000-2025", "year": "2012"},
    ),
    "collider": Topic(
        "4 Adjusting",
        "Both X and Y cause C. What does adjusting for C do to the estimated effect of X on Y?",
        "Collider bias: among people alike in C, more X must mean less Y. Adjusting for a common "
        "effect makes an association that was not there.",
        ("It removes bias", "It adds bias", "Nothing"),
        2,
        {"adjust": True, "true_effect": 0},
    ),
    "interval": Topic(
        "5 Intervals",
        "What does the 95% in a 95% confidence interval count?",
        "It counts studies: in the long run that share of the intervals holds the truth. One "
        "study cannot know whether its own does. Larger studies are sharper, and miss as often.",
        (
            "Intervals that hold the truth",
            "People inside this interval",
            "New estimates inside this interval",
        ),
        1,
        {"confidence": 0.95},
    ),
    "flood": Topic(
        "6 Flood the map",
        "Water covers this land, then falls. How many islands will surface on their own?",
        "Land that surfaces alone starts a peak of the echelon tree. Land that joins islands "
        "starts a foundation. Each island along the way is a window for the echelon scan.",
        ("Two", "Three", "Four", "Five"),
        3,
        {"water": 1},
    ),
    "chance": Topic(
        "7 Six maps",
        "Five maps are pure chance. Which one shows real infant deaths in North Carolina?",
        "Every map has a most likely cluster. The Monte Carlo test asks whether it is stronger "
        "than those that chance makes; about one random map in twenty passes too.",
        tuple(f"Map {n}" for n in range(1, MAPS + 1)),
        None,
        {},
    ),
    "warning": Topic(
        "8 Early warning",
        "A daily scan alarms at p ≤ 0.05. With no outbreak, on how many days a year, on average?",
        "Chance passes p ≤ 0.05 on one day in 20. A stricter threshold is quieter, and later.",
        ("Hardly ever", "About 5", "About 18", "About 50"),
        3,
        {"threshold": 20},
    ),
}


class Lesson(Analysis):
    TITLE = "Lesson"
    FILE_STEM = "lesson"
    EXAMPLE: ClassVar[Updates] = {"ask": True}
    kind: Literal["lesson"] = "lesson"
    focus: Focus = "odds"
    baseline_percent: int = Field(2, ge=1, le=30)
    risk_ratio: float = Field(3, ge=0.2, le=3)
    age_bands: Literal[1, 2, 3, 6] = 1
    standard: str | None = None
    year: str = "2012"
    true_effect: float = Field(0, ge=-2, le=2)
    adjust: bool = False
    people: int = Field(100, ge=20, le=1_000)
    confidence: Confidence = 0.95
    water: int = Field(24, ge=1, le=25)
    """Values at or above it are dry."""
    guess: int | None = Field(None, ge=1, le=MAPS)
    """Among the six maps."""
    seed: Seed = 1
    threshold: Threshold = 20
    """The recurrence interval, in days, from which the scan sounds an alarm."""
    ask: bool = False
    """Hides each lesson's answer until it has a guess."""
    votes: tuple[tuple[Focus, Annotated[int, Field(ge=1)]], ...] = ()
    """The class's guess in each of the other lessons, counted from 1."""

    @model_validator(mode="after")
    def _votes_are_choices(self) -> Self:
        for focus, vote in self.votes:
            if vote > (most := len(TOPICS[focus].choices)):
                raise ValueError(f"The lesson “{focus}” has {most} choices, not {vote}.")
        return self

    @property
    def vote(self) -> int | None:
        return self.guess if self.focus == "chance" else dict(self.votes).get(self.focus)

    @property
    def is_hidden(self) -> bool:
        return self.vote is None and (self.ask or self.focus == "chance")

    def voting(self, vote: int | None) -> Updates:
        """What a guess changes. None takes it back, and hides the answer again."""
        if self.focus == "chance":
            return {"guess": vote}
        others = tuple(one for one in self.votes if one[0] != self.focus)
        if vote is None:
            return {"votes": others, "ask": True}
        return {"votes": (*others, (self.focus, vote)), **TOPICS[self.focus].proof}
