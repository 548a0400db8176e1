"""Exercises: how they are made from a seed, judged, and gathered into sets."""

from variate_lab.stage.exercises.answers import FormulaInU, Mistake, Number, choice
from variate_lab.stage.exercises.dice import Dice
from variate_lab.stage.exercises.exercise import Exercise, Kind

__all__ = ["Dice", "Exercise", "FormulaInU", "Kind", "Mistake", "Number", "choice"]
