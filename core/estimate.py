"""A number with its confidence interval."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from scipy import special

from . import wording
from .errors import share

NO_WALD = "An empty cell leaves no Wald interval."


@dataclass(frozen=True)
class Estimate:
    """A value and its limits. Whatever is undefined is NaN, and `note` says why.

    >>> core.Estimate(1.5, 0.84, 2.47, "exact").text()
    '1.50 (95% CI 0.840 to 2.47)'
    """

    value: float
    lower: float
    upper: float
    method: str
    confidence: float = 0.95
    note: str = ""

    def __post_init__(self) -> None:
        for name in ("value", "lower", "upper"):
            object.__setattr__(self, name, float(getattr(self, name)))

    def map(self, monotone: Callable[[float], float], *, falling: bool = False) -> "Estimate":
        lower, upper = (self.upper, self.lower) if falling else (self.lower, self.upper)
        return replace(
            self, value=monotone(self.value), lower=monotone(lower), upper=monotone(upper)
        )

    def scaled(self, factor: float) -> "Estimate":
        return self.map(lambda value: value * factor, falling=factor < 0)

    def covers(self, value: float) -> bool:
        return self.lower <= value <= self.upper

    def interval(self, show: Callable[[float], str] = wording.number) -> str:
        if math.isnan(self.lower) and math.isnan(self.upper):
            return "no interval"
        show = self._telling(show)
        return f"{wording.level(self.confidence)} CI {show(self.lower)} to {show(self.upper)}"

    def text(self, show: Callable[[float], str] = wording.number) -> str:
        return f"{self._telling(show)(self.value)} ({self.interval(show)})"

    def _telling(self, show: Callable[[float], str]) -> Callable[[float], str]:
        return wording.for_interval(self.lower, self.upper) if show is wording.number else show


def undefined(why: str, confidence: float, value: float = math.nan) -> Estimate:
    return Estimate(value, math.nan, math.nan, "none", confidence, why)


def flagged(estimate: Estimate, lowest: float = 0, highest: float = math.inf) -> Estimate:
    """Approximate limits stay as their formula gives them, with a note where they break down."""
    if estimate.lower < lowest or estimate.upper > highest:
        fault = "reaches impossible values"
    elif estimate.lower == estimate.upper:
        fault = "has no width"
    else:
        return estimate
    return replace(estimate, note=f"This approximate interval {fault}. Use another method.")


def conditional_method(mid_p: bool) -> str:
    return f"conditional MLE, {'mid-P' if mid_p else 'exact'}"


def tail(confidence: float) -> float:
    """The probability left out on each side."""
    return (1 - share(confidence, "The confidence level")) / 2


def z_score(confidence: float) -> float:
    return float(-special.ndtri(tail(confidence)))


def wald(value: float, variance: float, confidence: float, method: str = "Wald") -> Estimate:
    margin = z_score(confidence) * math.sqrt(max(variance, 0))
    return Estimate(value, value - margin, value + margin, method, confidence)


def log_wald(
    value: float, log_variance: float, confidence: float, method: str = "Wald"
) -> Estimate:
    factor = exp(z_score(confidence) * math.sqrt(max(log_variance, 0)))
    return Estimate(value, value / factor, value * factor, method, confidence)


def exp(value: float) -> float:
    return math.inf if value > 700 else math.exp(value)


def ratio(top: float, bottom: float) -> float:
    """Division of non-negative numbers in which x/0 is infinite and 0/0 undefined."""
    if bottom == 0:
        return math.inf if top > 0 else math.nan
    return top / bottom


def root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy import optimize  # slow to import, and no map needs it

    return float(optimize.brentq(function, low, high, xtol=1e-15, rtol=1e-13, maxiter=500))
