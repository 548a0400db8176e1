"""All that a lesson is written with, besides `sampling`. `docs/new-lesson.md` is the tutorial."""

from lessons.programs import (
    Code,
    density_code,
    number,
    printed,
    program,
    quantile_code,
    seed_of,
    seeded,
    uniforms_code,
)
from lessons.scenes.journey import U_GRID
from lessons.scenes.marks import em
from sampling.arrays import Bools, Floats, Ints
from sampling.distributions.parameters import Parameter, parameters_of
from variate_lab.stage import card
from variate_lab.stage.digits import enough_digits
from variate_lab.stage.downsample import chosen
from variate_lab.stage.exercises import Dice, Exercise, FormulaInU, Kind, Mistake, Number, choice
from variate_lab.stage.exercises.writing import (
    count,
    listed,
    on_stage,
    paragraphs,
    steps,
    table,
    tex,
)
from variate_lab.stage.film import (
    Column,
    Figure,
    Film,
    Lookup,
    Program,
    Sampled,
    SettingHandle,
    Table,
    WhatIfHandle,
    shared,
)
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.mistakes import Bars, Comparison, Density, Plane, typical_error
from variate_lab.stage.numbers import read_number, shown, spelled
from variate_lab.stage.parts.axes import bin_edges, fitted_axes, fitted_span, round_step
from variate_lab.stage.parts.figures import (
    decimals_for,
    exact,
    moment_figures,
    running_moments,
    running_share,
)
from variate_lab.stage.parts.histogram import Histogram
from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.parts.pile import OUTPUTS, X_AXIS, Pile
from variate_lab.stage.parts.tally import BAR, tally_in, tally_of
from variate_lab.stage.random_source import Seed
from variate_lab.stage.scene import (
    ALARM,
    AMBER,
    BLUE,
    CROSS,
    GREEN,
    GREY,
    INK,
    LILAC,
    MUTED,
    ORANGE,
    PAPER,
    SKY,
    VIOLET,
    Axis,
    Box,
    Panel,
    Props,
    Scene,
    beat,
    between,
    expr,
    part,
)
from variate_lab.stage.settings import SettingError, Settings
from variate_lab.stage.table_setting import probability_table
from variate_lab.stage.theory import answer
