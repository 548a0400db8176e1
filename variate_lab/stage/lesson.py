"""What the frame and the stage need to know about a lesson."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType

from variate_lab.stage.film import Film
from variate_lab.stage.settings import Settings


@dataclass(frozen=True)
class Lesson:
    """`path` names its address and its page; `folder` holds its reading."""

    path: str
    title: str
    sentence: str
    make_film: Callable[[Settings], Film]
    folder: Path
    number: int | None = None

    def reading(self, name: str) -> str:
        """One of its Markdown files."""
        return (self.folder / f"{name}.md").read_text(encoding="utf-8")

    def module(self, name: str) -> ModuleType | None:
        """One of its optional Python files: `card`, `exercises` or `mistakes`."""
        exists = (self.folder / f"{name}.py").exists()
        return import_module(f"lessons.{self.folder.name}.{name}") if exists else None
