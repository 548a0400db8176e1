"""Exercises on arrival times, counts and waits."""

import math
from itertools import accumulate

import sampling as s
from lessons.arrivals.theory import long_run_wait
from lessons.authoring import (
    Dice,
    Exercise,
    Kind,
    Mistake,
    Number,
    on_stage,
    paragraphs,
    table,
    tex,
)


def _times(dice: Dice) -> Exercise:
    rate, u = dice.pick([0.5, 2, 3, 4, 5]), [dice.hundredths(10, 95) for _ in range(3)]
    gaps = s.Exponential(rate).quantile(u).tolist()
    mistakes = [
        Mistake(gaps[-1], "That is the third gap alone. Add the two before it."),
        Mistake(sum(gaps) * rate**2, "You multiplied by the rate. Divide by it."),
        Mistake(
            -math.log(math.prod(u)) / rate, r"You used $\ln u$, but we asked for $\ln(1 - u)$."
        ),
    ]
    worked = [
        rf"$-\ln(1 - {each})/{rate} = {tex(gap)}$, so arrival {i} is at ${tex(time)}$."
        for i, (each, gap, time) in enumerate(zip(u, gaps, accumulate(gaps), strict=True), 1)
    ]
    return Exercise(
        f"Calls arrive as a Poisson process, at the rate of {rate} a minute. Make the gaps by "
        rf"$-\ln(1 - u)/\lambda$, from $u = {u[0]}$, ${u[1]}$ and ${u[2]}$. When is call 3?",
        [Number("Time in minutes", sum(gaps), mistakes)],
        hint=["Each uniform gives one gap.", "An arrival's time is the sum of the gaps so far."],
        solution=paragraphs(*(f"The next gap is {line}" for line in worked)),
    )


def _count(dice: Dice) -> Exercise:
    rate, until = dice.whole(3, 6) / 2, dice.whole(2, 4)
    k, mean = dice.whole(-2, 1) + int(rate * until), rate * until
    mistakes = [
        Mistake(
            s.Poisson(rate).pmf(k), "That is for one minute. The mean is the rate times the time."
        ),
        Mistake(s.Poisson(mean).cdf(k), f"That is the chance of {k} or fewer."),
    ]
    return Exercise(
        f"Customers arrive as a Poisson process, at the rate of {rate:g} a minute. In what share "
        f"of runs will exactly {k} arrive in the first {until} minutes?",
        [Number("Share of runs", s.Poisson(mean).pmf(k), mistakes)],
        hint=[
            r"The count by the time $t$ is Poisson, with the mean $m = \lambda t$.",
            "A Poisson count is $k$ with probability $e^{-m} m^k/k!$.",
        ],
        solution=paragraphs(
            rf"The count is Poisson, with the mean ${rate:g} \cdot {until} = {mean:g}$.",
            rf"So the probability is $e^{{-{mean:g}}} \cdot {mean:g}^{{{k}}}/{k}! "
            f"= {tex(s.Poisson(mean).pmf(k))}$.",
        ),
        stage=on_stage("arrivals", {"example": "poisson", "rate": rate, "until": until}),
        watch=f"Watch the height of the bar at {k}.",
    )


def _waits(dice: Dice) -> Exercise:
    u = s.Uniforms(dice.whole(0, 10**9))
    queue = s.single_server_queue(s.DiscreteUniform(1, 5), s.DiscreteUniform(2, 6), 4, u)
    x, service, gap = (
        column.astype(int).tolist() for column in (queue.x, queue.service, queue.gap)
    )
    mistakes = [
        Mistake(x[3] + service[3], "That includes her own service. Count only her time in line."),
        Mistake(max(0, service[2] - gap[3]), "Customer 3 had to wait too, before her service."),
    ]
    given = table({"Customer": [1, 2, 3, 4], "Arrives at": queue.arrival, "Service": service})
    worked = [
        rf"Customer {i + 1} comes {gap[i]} later, and waits "
        rf"$\max(0, {x[i - 1]} + {service[i - 1]} - {gap[i]}) = {x[i]}$."
        for i in (1, 2, 3)
    ]
    return Exercise(
        "One server takes these customers in order. All times are in minutes."
        f"{given}How long does customer 4 wait in line?",
        [Number("Wait in minutes", x[3], mistakes, exact=True)],
        hint=[
            "Customer 1 doesn't wait. When does she leave?",
            "Add the last wait and service, and subtract the gap. If that is below 0, use 0.",
        ],
        solution=paragraphs("Customer 1 finds the server free, so she waits 0.", *worked),
    )


def _predict(dice: Dice) -> Exercise:
    arrival, speed = dice.whole(65, 90) / 100, dice.whole(22, 26) / 20
    wait, load = long_run_wait(s.Exponential(arrival), s.Exponential(speed)), arrival / speed
    mistakes = [
        Mistake(wait + 1 / speed, "That includes her own service. Count only her time in line."),
        Mistake(load, "That is the load, the share of the time that the server is busy."),
        Mistake(0.0, "The server is fast enough on average, but arrivals come in clumps."),
    ]
    return Exercise(
        rf"Gaps are exponential with the rate $\lambda = {arrival}$ a minute, and services with "
        rf"the rate $\mu = {speed}$. There is one server. Where will the mean wait in line settle?",
        [Number("Mean wait in minutes", wait, mistakes)],
        hint=[
            r"First find the load, $\rho = \lambda/\mu$.",
            r"The mean wait is $\rho/(\mu - \lambda)$.",
        ],
        solution=paragraphs(
            rf"The load is $\rho = {arrival}/{speed} = {tex(load)}$, which is below 1.",
            rf"So the long-run mean wait is ${tex(load)}/({speed} - {arrival}) = {tex(wait)}$.",
        ),
        stage=on_stage(
            "arrivals", {"example": "queue", "arrival.rate": arrival, "service.rate": speed}
        ),
    )


KINDS = (
    Kind("arrivals.times", "Arrival times", _times, edition=3),
    Kind("arrivals.count", "Predict the count", _count, edition=3),
    Kind("arrivals.waits", "A queue by hand", _waits, edition=3),
    Kind("arrivals.predict", "Predict the wait", _predict, edition=3),
)
