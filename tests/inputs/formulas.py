"""Random formulas, well formed and mangled, for the property tests."""

NUMBERS = ["0", "1", "2", "3", "0.5", "0.1", "10", "1e-6", "1e6", "800", "pi", "e", "1/3", "1e300"]
FUNCTIONS = (
    "exp sqrt ln abs sin cos tan atan tanh cosh floor ceil sign erf gamma pnorm dnorm asin dexp"
)
SCRAPS = (
    r"( ) ( ) [ ] { } | , , ; : = < <= > ^ ** ! % - + * / . ... _ \ \\ & $ ' x x k λ 0 1 2,5 ² ⁻ ½ "
    r"√ ∞ ∈ ∝ ℕ ℝ if else for and or not in to between otherwise all then where f(x)= P(X=1)= I "
    r"1_ C( 3C2 sin log_ exp( max( dnorm(x,sd= \frac \sqrt[ \begin{cases} \end{cases} \text{ __ "
    "\x00 ٣ 😀"
)
SUPPORTS = [None, (0, 1), (0, None), (1, None), (-2, 3), (1, 20), "x > 0"]


def expression(rng, depth, names=("x",)):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(names) if rng.random() < 0.6 else rng.choice(NUMBERS)
    a, b, c = (expression(rng, depth - 1, names) for _ in range(3))
    return rng.choice(
        [
            f"({a} {rng.choice('+-*/')} {b})",
            f"({a} {rng.choice('+*')} {b})",
            f"({a})^({b})",
            f"({a})^2",
            f"exp(-({a}))",
            f"{rng.choice(FUNCTIONS.split())}({a})",
            f"{rng.choice(FUNCTIONS.split())}({a})",
            f"{rng.choice(['min', 'max'])}({a}, {b})",
            f"({a} if {rng.choice(names)} < {b} else {c})",
        ]
    )


def mangled(rng, text):
    """The text with a few scraps put in or characters taken out, or scraps alone."""
    scraps = [*SCRAPS.split(), " ", "\n"]
    if rng.random() < 0.3:
        return "".join(rng.choice(scraps) + rng.choice(["", " "]) for _ in range(rng.randint(0, 9)))
    for _ in range(rng.randint(1, 3)):
        i = rng.randint(0, len(text))
        text = text[:i] + rng.choice(["", *rng.sample(scraps, 3)]) + text[i + rng.randint(0, 2) :]
    return text
