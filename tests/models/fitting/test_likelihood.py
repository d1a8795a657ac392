import numpy as np
import pytest

from bot.models.fitting.likelihood import interval, maximize, overdispersion, posterior_draws

BOUNDS = [(-10, 10), (-10, 10)]


def tilted_normal(x, y):
    """Means 1 and -2, standard deviations 0.1 and 0.3, correlation 0.9."""
    u, v = (x - 1) / 0.1, (y + 2) / 0.3
    return -(u**2 - 1.8 * u * v + v**2) / (2 * 0.19)


def test_finds_the_top_and_respects_bounds():
    assert maximize(tilted_normal, BOUNDS) == pytest.approx([1, -2], abs=1e-5)
    assert maximize(lambda x: -x, [(2, 5)]) == pytest.approx([2])


@pytest.mark.parametrize("dispersion", [1, 4])
def test_draws_match_a_known_posterior(dispersion):
    x, y = posterior_draws(tilted_normal, BOUNDS, np.array([1.0, -2.0]), dispersion)
    reach = 1.645 * dispersion**0.5
    assert (np.array(interval(x)) - 1) / 0.1 == pytest.approx([-reach, reach], rel=0.15)
    assert (np.array(interval(y)) + 2) / 0.3 == pytest.approx([-reach, reach], rel=0.15)


@pytest.mark.parametrize("mean", [0.2, 20])
def test_overdispersion_is_the_size_of_a_burst(mean):
    rng, fitted = np.random.default_rng(0), np.full(3000, float(mean))
    assert overdispersion(rng.poisson(fitted) * 1.0, fitted, 1) == 1
    assert overdispersion(rng.poisson(fitted / 4) * 4.0, fitted, 1) == pytest.approx(4, rel=0.2)
