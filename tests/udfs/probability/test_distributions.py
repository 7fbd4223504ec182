"""The distributions and their correlation, against scipy.stats and closed forms."""

import math

import numpy as np
import pytest
from scipy import stats

from rockspan.probability.distributions import Lognormal, Normal, Triangular, Uniform
from rockspan.probability.nataf import ImpossibleCorrelation, Variables
from rockspan.probability.point_estimates import point_estimates

SIGMA = math.sqrt(math.log(1 + 0.4**2))
PAIRS = [
    (Normal(mean=10, std=3), stats.norm(10, 3)),
    (Lognormal(mean=10, std=4), stats.lognorm(SIGMA, scale=10 * math.exp(-(SIGMA**2) / 2))),
    (Uniform.between(4, 15), stats.uniform(4, 11)),
    (Triangular.between(4, 6, 15), stats.triang(2 / 11, 4, 11)),
    (Triangular.between(4, 4, 15), stats.triang(0, 4, 11)),
    (Triangular.between(4, 15, 15), stats.triang(1, 4, 11)),
]
CUTS = [(-math.inf, math.inf), (5, math.inf), (7, 12)]


def cut_cdf(reference, low, high):
    below = reference.cdf(low)
    return lambda x: (reference.cdf(x) - below) / (reference.cdf(high) - below)


@pytest.mark.parametrize(("low", "high"), CUTS)
@pytest.mark.parametrize(("ours", "reference"), PAIRS)
def test_values_have_the_probabilities_of_their_normal_scores(ours, reference, low, high):
    z = np.linspace(-5, 5, 41)
    x = ours.cut(low, high).from_normal(z, 5)
    assert cut_cdf(reference, low, high)(x) == pytest.approx(stats.norm.cdf(z), rel=1e-7)
    assert ours.mean == pytest.approx(reference.mean())


@pytest.mark.parametrize(("low", "high"), CUTS)
@pytest.mark.parametrize(("ours", "reference"), PAIRS)
def test_samples_follow_the_cut_distribution(ours, reference, low, high):
    x = ours.cut(low, high).draw(np.random.default_rng(1), 20_000)
    assert low <= x.min() and x.max() <= high
    assert stats.kstest(x, cut_cdf(reference, low, high)).pvalue > 0.001


def test_the_far_tail_of_a_cut_normal_keeps_its_digits():
    cut = Normal(mean=0, std=1, low=-1)
    expected = stats.truncnorm(-1, math.inf).isf(stats.norm.sf(4))
    assert cut.from_normal(np.array([4.0]))[0] == pytest.approx(expected, rel=1e-9)
    assert cut.from_normal(np.array([12.0]))[0] == pytest.approx(12, abs=0.02)


@pytest.mark.parametrize("rho", [-0.6, 0.7])
@pytest.mark.parametrize("other", [ours for ours, _ in PAIRS[:4]])
def test_samples_have_the_correlation_that_was_asked_for(other, rho):
    marginals = [Lognormal(mean=2, std=1.2), Uniform.between(0, 1), other.cut(5, 30)]
    x = Variables(marginals, {(0, 2): rho}).draw(np.random.default_rng(2), 200_000)
    # The standard error of a coefficient from this many samples is about 0.002.
    assert np.corrcoef(x)[0] == pytest.approx([1, 0, rho], abs=0.008)


def test_two_skew_variables_cannot_be_strongly_opposed():
    with pytest.raises(ImpossibleCorrelation) as caught:
        Variables([Lognormal(mean=1, std=1)] * 2, {(0, 1): -0.6})
    # For equal lognormals the least is (exp(-s²) - 1) / (exp(s²) - 1), here with exp(s²) = 2.
    assert caught.value.limits == pytest.approx((-0.5, 1))


def test_contradictory_coefficients_are_named():
    rhos = {(0, 1): 0.9, (1, 2): 0.9, (0, 2): -0.9, (3, 4): 0.5}
    with pytest.raises(ImpossibleCorrelation) as caught:
        Variables([Normal(mean=0, std=1)] * 5, rhos)
    assert caught.value.pairs == [(0, 1), (1, 2), (0, 2)]


def test_point_estimates_are_the_textbook_ones_for_symmetric_variables():
    variables = Variables([Normal(mean=10, std=2), Normal(mean=5, std=1)], {(0, 1): 0.4})
    values = np.array([12 / 6, 8 / 4, 12 / 4, 8 / 6])
    weights = np.array([1.4, 1.4, 0.6, 0.6]) / 4
    mean = weights @ values
    expected = (mean, math.sqrt(weights @ values**2 - mean**2))
    assert point_estimates(lambda x: x[0] / x[1], variables) == pytest.approx(expected)


def test_point_estimates_are_exact_for_a_sum_and_a_cube_of_skew_variables():
    variables = Variables([Lognormal(mean=2, std=3), Lognormal(mean=5, std=1)], {(0, 1): 0.3})
    total = point_estimates(lambda x: x[0] + x[1], variables)
    assert total == pytest.approx((7, math.sqrt(9 + 1 + 2 * 0.3 * 3)))
    cube, _ = point_estimates(lambda x: x[0] ** 3, Variables(variables.marginals[:1]))
    assert cube == pytest.approx(8 * (1 + 1.5**2) ** 3)


@pytest.mark.parametrize("low", [-12.0, -7.2, -3.0])
def test_many_scores_at_once_give_what_scipy_does_up_to_the_cuts(low):
    z = np.linspace(-14, 14, 2001)
    found = Normal(mean=0, std=1, low=low, high=9).from_normal(z, 14)
    cut = stats.truncnorm(low, 9)
    expected = np.where(
        z > 0, -stats.truncnorm(-9, -low).ppf(stats.norm.sf(z)), cut.ppf(stats.norm.cdf(z))
    )
    np.testing.assert_allclose(found, expected, atol=1e-8)
