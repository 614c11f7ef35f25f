import pickle

import numpy as np
import pytest

import core
from core.spatial.draws import KeptDraws
from core.spatial.scan import drawing_from

CASES = [3, 9, 12, 4, 2, 5]
POINTS = [[x**1.1, 0] for x in range(6)]
LINE = [[j for j in (i - 1, i + 1) if 0 <= j < 6] for i in range(6)]


class Counted(core.Poisson):
    drawn = 0

    def draw(self, random, replicates):
        self.drawn += 1
        return super().draw(random, replicates)


@pytest.mark.parametrize(("nbytes", "drawn_again"), [(10**6, 0), (7_000, 2), (0, 4)])
def test_a_second_shape_scans_the_kept_maps_and_finds_what_it_would_alone(nbytes, drawn_again):
    model = Counted(CASES, population=[100] * 6)
    shapes = core.Echelon(LINE), core.Circular(POINTS)
    alone = [core.scan(model, shape, replicates=256, seed=5) for shape in shapes]
    with drawing_from(KeptDraws(model, 5, nbytes)):
        first = core.scan(model, shapes[0], replicates=256, seed=5)
        model.drawn = 0
        second = core.scan(model, shapes[1], replicates=256, seed=5)
    assert [first, second] == alone
    assert model.drawn == drawn_again


@pytest.mark.parametrize(("cases", "seed"), [(CASES, 6), ([30, 9, 12, 4, 2, 5], 5)])
def test_the_maps_of_another_seed_or_model_are_not_taken(cases, seed):
    kept = core.Poisson(CASES, population=[100] * 6)
    model = kept if cases is CASES else core.Poisson(cases, population=[100] * 6)
    alone = core.scan(model, core.Circular(POINTS), replicates=99, seed=seed)
    with drawing_from(KeptDraws(kept, 5, 10**6)):
        assert core.scan(model, core.Circular(POINTS), replicates=99, seed=seed) == alone


def test_kept_maps_stay_as_drawn_and_are_not_sent_to_other_machines():
    draws = KeptDraws(core.Poisson(CASES, population=[100] * 6), 5, 10**6)
    before = len(pickle.dumps(draws))
    draws.block(0)[0].fill(0)
    assert len(pickle.dumps(draws)) == before
    assert np.array_equal(draws.block(0)[0], pickle.loads(pickle.dumps(draws)).block(0)[0])
