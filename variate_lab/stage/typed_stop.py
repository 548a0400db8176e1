"""A typed u that lies between the places where its handle can stand."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sampling import InputError
from variate_lab.stage.downsample import chosen
from variate_lab.stage.film import Film, Lookup
from variate_lab.stage.numbers import read_number


def read_u(text: str) -> float:
    u = read_number(text)
    if not 0 <= u <= 1:
        raise InputError("Type a number from 0 to 1.")
    return float(u)


def with_stop(film: Film, u: float, draw_from: Callable[[float], Film]) -> Film:
    """The film whose what-if handle can also stand at u, if one uniform makes a whole draw.

    `draw_from` gives the film whose first uniform is u.
    """
    for what_if in film.what_ifs[:1]:
        for side, lookup in {"along_x": what_if.along_x, "along_y": what_if.along_y}.items():
            if not lookup or lookup.key != "u" or not lookup.rows.keys() <= film.draws.keys():
                continue
            stops = np.asarray(lookup.rows["u"])
            if u in stops or u in (0, 1):
                continue
            draws, place = draw_from(u).draws, np.searchsorted(stops, u)
            rows = {
                name: np.insert(column, place, chosen(draws[name], np.arange(1)))
                for name, column in lookup.rows.items()
            }
            rows["u_text"] = np.insert(np.full(len(stops), "", object), place, f"{u:.12g}")
            found = Lookup("u", rows)
            moved = (
                replace(what_if, along_x=found)
                if side == "along_x"
                else replace(what_if, along_y=found)
            )
            return replace(film, what_ifs=[moved, *film.what_ifs[1:]])
    return film
