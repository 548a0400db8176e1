"""Exercises: how they are made from a seed, judged, gathered into sets and remembered."""

from lessons.exercises.answers import FormulaInU, Number, choice
from lessons.exercises.dice import Dice
from lessons.exercises.exercise import Exercise, Kind
from lessons.exercises.verdict import Mistake

__all__ = ["Dice", "Exercise", "FormulaInU", "Kind", "Mistake", "Number", "choice"]
