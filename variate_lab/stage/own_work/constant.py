"""Judging her c for accept–reject."""

import math

import numpy as np

from sampling import InputError, Uniforms
from sampling.distributions.base import DiscreteDistribution, values_between
from sampling.methods.rejection import fixed_tries
from sampling.numerics.envelope import find_envelope
from sampling.numerics.ratio import height
from variate_lab.inputs.formula import number
from variate_lab.judge.reference import written
from variate_lab.judge.verdict import judge
from variate_lab.stage.exercises.answers import TOLERANCE
from variate_lab.stage.film import Table
from variate_lab.stage.own_work.film import Above, Work, span_of
from variate_lab.stage.own_work.truth import Judged, Truth

_TRIES, _DRAWN = 100_000, 1500
_ROUNDING = 0.005  # so that three digits are enough


def check_constant(text: str, truth: Truth) -> Judged:
    target, proposal = truth.distribution, truth.proposal
    assert target
    assert proposal
    if not text.strip():
        raise InputError("Type your c here first.")
    if (c := number(text.rpartition("=")[2])) <= 0:
        raise InputError("c must be above 0.")
    best = (envelope := find_envelope(target, proposal)).c
    x = np.linspace(*span_of(truth.reference, np.empty(0)), 300)
    if isinstance(target, DiscreteDistribution):
        x = values_between(target, x[0], x[-1], 300)
    f, lid = height(target, x), c * height(proposal, x)
    ok = c >= best * (1 - _ROUNDING)
    if math.isinf(best):
        message = f"No c is large enough. {envelope.obstacle}"
    elif c > best * (1 + _ROUNDING):
        message = (
            f"Your c·g covers f, so the draws are right. But c = {written(best, 4)} would do, and "
            f"yours takes {written(100 * (c / best - 1))}% more tries."
        )
    elif ok and c < best * (1 - _ROUNDING / 10):
        message = (
            f"Yours is the smallest c, {written(best, 5)}, rounded down. In a program, round it "
            "up, so that c·g covers all of f."
        )
    elif ok:
        message = "Your c·g just touches f, so this is the smallest c that works."
    else:
        worst = int(np.nan_to_num(f - lid, posinf=0).argmax())
        place = truth.reference.name(float(f"{x[worst]:.3g}"))
        message = (
            f"At {place}, f is {written(f[worst])} and your c·g is only {written(lid[worst])}, so "
            "too few draws fall there."
        )
        if f[worst] <= lid[worst]:
            message = "Far out in a tail, f is above your c·g, so too few draws fall there."
    slips = {
        1 / best: "Yours is the share of tries that are kept, which is 1/c.",
        f.max(): "Yours is the largest value of f. c is the largest value of f/g.",
    }
    likely = [words for slip, words in slips.items() if math.isclose(c, slip, rel_tol=TOLERANCE)]
    if likely and not math.isclose(c, best, rel_tol=TOLERANCE):
        message += f" {likely[0]}"

    record = fixed_tries(target, proposal, _TRIES, Uniforms(1), c)
    y, kept, u2 = record.y[:_DRAWN], record.kept[:_DRAWN], record.u2[:_DRAWN]
    k = np.cumsum(kept) - kept + 1
    tries: Table = {"x": y, "y": u2 * c * height(proposal, y), "k": k, "kept": kept}
    top = 1.1 * float(np.quantile(np.maximum(f, lid), 0.98))
    hers, true = {"x": x, "y": lid}, {"x": x, "y": f}
    above = Above(hers, "your c·g", true, "the target f", "height", top, tries)
    work = Work(record.x, above, where=judge(record.x, truth.reference).where)
    return Judged(ok, message, work if len(record.x) else None)
