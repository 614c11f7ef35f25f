"""A model's random maps, in blocks."""

from typing import Any

import numpy as np

from ..errors import Floats
from .model import Model
from .search import BLOCK


class Draws:
    """A block's index seeds it, so any worker gives the same."""

    def __init__(self, model: Model, seed: int) -> None:
        self.model, self.seed = model, seed

    def block(self, index: int) -> tuple[Floats, Floats]:
        return self.model.draw(np.random.default_rng([self.seed, index]), BLOCK)


class KeptDraws(Draws):
    """Keeps the first blocks, up to `nbytes`: a scan with another shape needs the same maps."""

    def __init__(self, model: Model, seed: int, nbytes: int) -> None:
        super().__init__(model, seed)
        self.nbytes = nbytes
        self._kept: dict[int, tuple[Floats, Floats]] = {}

    def block(self, index: int) -> tuple[Floats, Floats]:
        amounts, bases = self._kept.get(index) or super().block(index)
        if (index + 1) * (amounts.nbytes + bases.nbytes) <= self.nbytes:
            self._kept[index] = amounts, bases
        return amounts.copy(), bases.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        """Another machine draws the maps sooner than it receives them."""
        return Draws, (self.model, self.seed)
