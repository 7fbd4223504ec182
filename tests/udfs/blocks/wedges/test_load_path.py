"""The closed forms for a wedge's support, against its motion under thousands of pressures."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from rockspan.blocks.wedges.load_path import ALL, STEPS
from tests.udfs.blocks.wedges.cases import SECTIONS, analysed, random_joints


def random_wedges(seed, cases, any_support):
    """Under loads of any direction. Bolts can pull in any direction too."""
    rng = np.random.default_rng(seed)
    for i in range(cases):
        found = analysed(random_joints(rng, cohesion=0.01, traces=(2, 8)), SECTIONS[i % 6])
        wedges = found.largest.loaded(0.027 * rng.normal(size=3), 0.004)
        turned = wedges.support + rng.normal(size=wedges.support.shape) * any_support
        yield replace(wedges, support=turned)


def scanned(wedges):
    """Pressures 0.3% apart, and the factor that each gives until the next step."""
    typical = np.linalg.norm(wedges.load, axis=1) / np.linalg.norm(wedges.support, axis=1)
    steps = np.arange(STEPS + 1) * ALL / STEPS
    steps /= 1 - steps
    ratios = np.concatenate([steps, np.geomspace(1e-3, 1e3, 4600)])
    factors = wedges.factor_under(np.outer(typical, ratios))
    lasting = np.minimum(factors, factors[:, steps.searchsorted(ratios)])
    return np.outer(typical, ratios) + 1e-100, lasting


@pytest.mark.parametrize("any_support", [0, 3])
def test_the_factor_is_the_best_that_any_share_of_the_support_gives(any_support):
    compared = 0
    for wedges in random_wedges(31, 8, any_support):
        pressures, lasting = scanned(wedges)
        for support in (0.003, 0.05):
            expected = np.minimum(lasting, support / pressures).max(axis=1).clip(0, 1e6)
            found = wedges.factor(support).clip(0, 1e6)
            assert (found >= expected * (1 - 1e-9)).all()
            assert found == approx(expected, rel=0.004)
            compared += np.count_nonzero(found > 1.01 * wedges.factor())
    assert compared > 20


def test_the_support_for_a_factor_is_the_first_pressure_that_gives_it():
    compared = 0
    for wedges in random_wedges(32, 8, 0):
        pressures, lasting = scanned(wedges)
        for target in (1, 2.5):
            expected = target * pressures.min(axis=1, where=lasting >= target, initial=np.inf)
            needed = wedges.support_for(target)
            assert needed == approx(expected, rel=0.004, abs=1e-12)
            assert (wedges.factor(needed) >= target).all()
            compared += np.count_nonzero(needed)
    assert compared > 20


def test_the_search_that_rough_joints_need_agrees_with_the_closed_forms():
    for wedges in random_wedges(33, 8, 0):
        nearly = replace(wedges, grip=wedges.grip + 1e-14)
        assert wedges.is_linear and not nearly.is_linear
        assert nearly.factor(0.02) == approx(wedges.factor(0.02), rel=1e-6)
        assert nearly.support_for(1.5) == approx(wedges.support_for(1.5), rel=1e-6)
