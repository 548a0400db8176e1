"""The Poisson process and the queue, against worked values and a clock that ticks by events."""

import heapq

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sampling as s
from sampling.methods.arrivals import clock_readings
from tests.fit import fits_continuous, fits_discrete


def test_three_arrivals_by_hand():
    u = s.Uniforms.scripted([0.6, 0.2, 0.9, 0.7, 0.5])
    run = s.poisson_process(2, 2, u)
    assert run.x == pytest.approx([0.458145, 0.569717, 1.721010], abs=1e-6)
    assert (run.u.tolist(), u.used) == ([0.6, 0.2, 0.9], 4)
    assert run.to_frame().columns.tolist() == ["u", "gap", "x"]


def test_counts_are_poisson_and_times_are_uniform():
    u = s.Uniforms(1)
    runs = [s.poisson_process(2, 3, u).x for _ in range(3000)]
    assert fits_discrete(np.array([len(x) for x in runs], float), stats.poisson(6))
    assert fits_continuous(np.concatenate(runs), stats.uniform(0, 3).cdf)


def test_a_long_run_begins_with_the_short_one_and_takes_one_uniform_more():
    u = s.Uniforms(2)
    short, long = s.poisson_process(5, 10, s.Uniforms(2)).x, s.poisson_process(5, 20_000, u).x
    np.testing.assert_array_equal(short, long[long <= 10])
    gaps = -np.log1p(-np.random.default_rng(2).random(len(long) + 1)) / 5
    assert long[-1] <= 20_000 < gaps.sum()
    assert u.used == len(long) + 1


def test_the_clock_repeats_the_process():
    u = s.Uniforms(3)
    runs = np.concatenate([s.poisson_process(2, 1, u).x for _ in range(200)])
    times = clock_readings(s.Exponential(2).quantile(s.Uniforms(3).take(u.used)), 1)
    np.testing.assert_array_equal(times[times <= 1], runs)


def test_four_customers_by_hand():
    u = s.Uniforms.scripted([0.1, 0.9, 0.3, 0.5, 0.3, 0.2, 0.75, 0.2])
    queue = s.single_server_queue(s.DiscreteUniform(0, 5), s.DiscreteUniform(1, 3), 4, u)
    frame = queue.to_frame()
    assert frame["arrival"].tolist() == [0, 1, 2, 6]
    assert frame["service"].tolist() == [3, 2, 1, 1]
    assert frame["x"].tolist() == [0, 2, 3, 0]
    assert frame["departure"].tolist() == [3, 5, 6, 7]


def waits_by_events(arrivals, services):
    events, line, waits, busy = [(t, 1, i) for i, t in enumerate(arrivals)], [], {}, False
    while events:
        now, arrives, who = heapq.heappop(events)
        line += [who] * arrives
        busy = busy and bool(arrives)
        if line and not busy:
            first, busy = line.pop(0), True
            waits[first] = now - arrivals[first]
            heapq.heappush(events, (now + services[first], 0, first))
    return [waits[i] for i in range(len(arrivals))]


@given(st.integers(0, 10**6), st.floats(0.2, 3), st.integers(0, 60))
def test_the_waits_are_those_of_a_line_that_is_acted_out(seed, rate, n):
    queue = s.single_server_queue(s.Exponential(rate), s.Gamma(2, 2), n, s.Uniforms(seed))
    u = np.random.default_rng(seed).random((n, 2))
    arrivals = np.cumsum(stats.expon(scale=1 / rate).ppf(u[:, 0]))
    expected = waits_by_events(arrivals, stats.gamma(2, scale=0.5).ppf(u[:, 1]))
    assert queue.x == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    ("service", "mean"), [(s.Exponential(1), 4), (s.Discrete([1], [1]), 2)], ids=["random", "fixed"]
)
def test_the_long_run_mean_wait(service, mean):
    x = s.single_server_queue(s.Exponential(0.8), service, 1_000_000, s.Uniforms(4)).x
    batches = x.reshape(50, -1).mean(axis=1)
    assert stats.ttest_1samp(batches, mean).pvalue > 0.001


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((0, 1), "rate must be"),
        ((1, -1), "until must be"),
        ((1, float("inf")), "until must be"),
        ((1e6, 1e6), "the limit is 10,000,000"),
    ],
)
def test_a_hopeless_process_is_refused(arguments, words):
    with pytest.raises(s.InputError, match=words):
        s.poisson_process(*arguments, s.Uniforms(1))


def test_a_source_that_is_stuck_near_0_is_refused():
    with pytest.raises(s.InputError, match="Check the source"):
        s.poisson_process(1, 1, s.Congruential(1, 0, 10**9))


@pytest.mark.parametrize(
    ("between", "service", "n", "words"),
    [
        (s.Normal(5, 1), s.Exponential(1), 5, "A gap can't be negative"),
        (s.Exponential(1), s.Uniform(-1, 3), 5, "A service can't be negative"),
        (0.8, s.Exponential(1), 5, "A gap needs a distribution"),
        (s.Exponential(1), s.Discrete(["a", "b"], [0.5, 0.5]), 5, "distribution of numbers"),
        (s.Exponential(1), s.Exponential(1), 10**7 + 1, "at most 10,000,000"),
        (s.Pareto(0.001, 1), s.Exponential(1), 50, "beyond 1e308"),
    ],
)
def test_a_senseless_queue_is_refused(between, service, n, words):
    with pytest.raises(s.InputError, match=words):
        s.single_server_queue(between, service, n, s.Uniforms(1))
