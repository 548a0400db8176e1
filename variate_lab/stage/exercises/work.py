"""What a student has open: which exercises, and how far she is with each."""

from dataclasses import dataclass, field
from typing import Any

from variate_lab.stage.exercises.attempt import Attempt

MOST_KEPT = 60  # attempts, and places: more than a set has exercises, or the course kinds
_HIGHEST_PLACE = 10**8  # below the highest seed that progress can record


@dataclass
class Work:
    """A place is a lesson's kind, a kind's seed or a set's exercise. `last_set` is a query."""

    places: dict[str, int] = field(default_factory=dict)
    attempts: dict[str, Attempt] = field(default_factory=dict)
    last_set: str = ""
    clearings: int = 0

    def keep(self, entry: str, attempt: Attempt) -> None:
        self.attempts.pop(entry, None)
        self.attempts[entry] = attempt
        if len(self.attempts) > MOST_KEPT:
            del self.attempts[next(iter(self.attempts))]

    def clear(self) -> None:
        """Forget the answers. The count tells the browser to forget those not yet checked."""
        self.attempts.clear()
        self.clearings += 1

    def saved(self) -> dict[str, Any]:
        """As JSON. Verdicts are left out, since they follow from what was typed."""
        return {
            "places": dict(list(self.places.items())[-MOST_KEPT:]),
            "attempts": {e: [list(a.typed), a.hint, a.solution] for e, a in self.attempts.items()},
            "last_set": self.last_set,
        }

    def restore(self, saved: object) -> None:
        """Add what a browser kept, without anything damaged. What is here already is newer."""
        for name, place in _items(saved, "places"):
            if isinstance(place, int) and 0 <= place < _HIGHEST_PLACE:
                self.places.setdefault(name, int(place))
        for entry, attempt in _items(saved, "attempts"):
            match attempt:
                case [list(typed), bool(hint), bool(solution)] if entry not in self.attempts:
                    self.keep(entry, Attempt([str(text) for text in typed], (), hint, solution))
        match saved:
            case {"last_set": str(query)}:
                self.last_set = self.last_set or query


def _items(saved: object, key: str) -> list[tuple[str, object]]:
    found = saved.get(key) if isinstance(saved, dict) else None
    return list(found.items())[-MOST_KEPT:] if isinstance(found, dict) else []
