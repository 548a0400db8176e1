"""The lesson's standalone programs."""

from lessons.authoring import Code, Floats, Program, number, printed, program
from lessons.box_muller.examples import Opening
from sampling.methods.normals import BoxMuller


def pairs_program(
    pairs: BoxMuller, opening: Opening, ending: Code, name: str, values: Floats
) -> Program:
    """Make the pairs, then run a view's `ending`, which leaves these values under this name."""
    n = len(pairs.r)
    python, r = f"u = rng.random(({n}, 2))", f"u <- matrix(runif(2 * {n}), ncol = 2, byrow = TRUE)"
    if opening.first_pair:
        first = ", ".join(map(number, opening.first_pair))
        python += f"\nu[0] = {first}  # the pair worked by hand"
        r += f"\nu[1, ] <- c({first})  # the pair worked by hand"
    return program(
        "Box–Muller: each row of two uniforms becomes two standard normals.",
        opening.generator,
        Code(python, r),
        Code(
            """
            r = np.sqrt(-2 * np.log(u[:, 0]))
            theta = 2 * np.pi * u[:, 1]
            z1 = r * np.sin(theta)
            z2 = r * np.cos(theta)
            """,
            """
            r <- sqrt(-2 * log(u[, 1]))
            theta <- 2 * pi * u[, 2]
            z1 <- r * sin(theta)
            z2 <- r * cos(theta)
            """,
        ),
        ending,
        printed(name),
        results={"z1": pairs.z1, "z2": pairs.z2, name: values},
    )
