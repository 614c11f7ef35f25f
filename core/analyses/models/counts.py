"""The events and rows behind each estimate."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import Floats
from ...models.contrasts import Setting


class Size(NamedTuple):
    events: float
    """NaN for a measured outcome."""
    rows: int
    time: float | None
    """The person-time, in a model of rates."""


class Counts(NamedTuple):
    own: Size
    reference: Size | None = None
    """None for a number's effect, which rests on all the rows."""


class Tally(NamedTuple):
    rows: pd.DataFrame
    events: Floats | None
    time: Floats | None = None

    def of(self, setting: Setting) -> tuple[float, int]:
        """The events, NaN if there is no such thing, and the rows at the setting's levels."""
        return self.size(setting)[:2]

    def size(self, setting: Setting) -> Size:
        """A number in the setting leaves out no rows."""
        chosen = np.ones(len(self.rows), bool)
        for name, value in setting.items():
            if isinstance(value, str):
                chosen &= (self.rows[name] == value).to_numpy()
        events = math.nan if self.events is None else float(self.events @ chosen)
        time = None if self.time is None else float(self.time @ chosen)
        return Size(events, int(np.count_nonzero(chosen)), time)
