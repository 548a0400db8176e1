"""The site's files."""

import html
import json
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from functools import partial
from hashlib import sha256
from itertools import chain
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from lessons.course import BY_PATH, LESSONS, START
from variate_lab.hosts import licences, runtime
from variate_lab.hosts.code import runtimes
from variate_lab.hosts.code.files import code_files
from variate_lab.hosts.export.html_export import inline_json
from variate_lab.hosts.export.practice_data import (
    TASKS_SENTENCE,
    TASKS_TITLE,
    outline_of,
    practice_of,
    tasks_data,
)
from variate_lab.hosts.export.prepared import Picture, package, pictures_of
from variate_lab.hosts.export.site.pictures import linked_from, merged, prepare_together, presets_of
from variate_lab.hosts.first_screen import first_screens
from variate_lab.hosts.math_font import font_notice, woff
from variate_lab.stage.card import picture_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.markup import html_of
from variate_lab.stage.walk.lecture import Lecture
from variate_lab.stage.walk.lessons import steps_json, steps_of

WALKED = tuple(lesson for lesson in LESSONS if steps_of(lesson))
_FOLDER = Path(__file__).parent
_NEEDS_APP = "needs-the-app.html"
_LICENCES = "licences.html"
_TASKS = "write.html"
_MOST_WORKERS = 4


def page_names(lectures: Sequence[Lecture], lessons: Sequence[Lesson] = WALKED) -> list[str]:
    """The pages, which are known before anything is built."""
    own = ["index.html", _NEEDS_APP, _LICENCES, _TASKS]
    return [*own, *(f"{each.path}.html" for each in lessons), *_named(lectures)]


def _named(lectures: Sequence[Lecture]) -> dict[str, Lecture]:
    named: dict[str, Lecture] = {}
    for i, lecture in enumerate(lectures, 1):
        name = "-".join(["lecture", *re.findall(r"[a-z0-9]+", lecture.title.lower())])[:60]
        named[f"{name}-{i}.html" if f"{name}.html" in named else f"{name}.html"] = lecture
    return named


def site_files(
    lectures: Sequence[Lecture],
    progress: Callable[[int, int], None],
    lessons: Sequence[Lesson] = WALKED,
    *,
    with_code: bool = False,
) -> dict[str, bytes]:
    """Every file by its path. `progress` is told how many pictures are done, and of how many."""
    practice = {lesson: json.dumps(practice_of(lesson)) for lesson in lessons}
    methods = html_of(START.reading("methods"))
    own = {name: pictures_of(lecture.steps) for name, lecture in _named(lectures).items()}
    words = [*practice.values(), *map(steps_json, lessons)]
    wanted = [picture for lesson in lessons for picture in pictures_of(steps_of(lesson))]
    wanted += (picture for lesson in (START, *lessons) for picture in presets_of(lesson))
    wanted += (p for p in linked_from("".join([methods, *words])) if BY_PATH[p.path] in lessons)
    course = merged(wanted)
    pictures = merged([*course.values(), *(picture for some in own.values() for picture in some)])
    by_lesson: dict[str, list[Picture]] = {}
    for picture in pictures.values():
        by_lesson.setdefault(picture.path, []).append(picture)
    texts: dict[str, str] = {}
    entries, packages = {}, {}
    with ProcessPoolExecutor(min(_MOST_WORKERS, os.cpu_count() or 1), get_context("spawn")) as pool:
        for prepared in chain.from_iterable(pool.map(prepare_together, by_lesson.values())):
            texts |= _package_files(prepared.packages)
            entries[prepared.entry["name"]] = prepared.entry
            packages[prepared.entry["name"]] = [*prepared.lenders, *prepared.packages]
            progress(len(entries), len(pictures))

    # A browser keeps a copy of what it has opened, until this changes.
    contents = [texts, *words, repr(lectures), runtime.script()]
    build = sha256(json.dumps(contents).encode()).hexdigest()[:12]

    def films(names: Sequence[str], *more: str) -> dict[str, Any]:
        needed = dict.fromkeys([*(each for name in names for each in packages[name]), *more])
        return {
            "entries": [entries[name] for name in names],
            "packages": sorted(needed, key=lambda name: name.endswith("-more")),
            "build": build,
        }

    def names_in(lesson: Lesson) -> list[str]:
        return [name for name, picture in course.items() if picture.path == lesson.path]

    relinked = partial(_relinked, lessons=lessons)
    menu, screens = _menu(lessons, lectures), first_screens(lessons)
    for lesson, after in zip(lessons, [*lessons[1:], None], strict=True):
        data = {"json": relinked(practice[lesson])}
        texts |= _package_files({f"practice-{lesson.path}": package(data)})
        onward = after and {"path": after.path, "title": after.title}
        about: dict[str, Any] = {
            "page": {"path": lesson.path, "title": lesson.title, "teaser": False, "next": onward},
            "steps": relinked(steps_json(lesson)),
            **films(names_in(lesson), f"practice-{lesson.path}"),
        }
        first = screens.get(lesson.path, "")
        # The first step's film comes with the player, and not two round trips after it.
        for picture in pictures_of(steps_of(lesson))[:1]:
            early = picture.name, f"scene-{entries[picture.name]['scene']}"
            first += "".join(f'<link rel="preload" as="script" href="files/{n}.js">' for n in early)
        texts[f"{lesson.path}.html"] = _page(lesson.title, menu, about, first=first)
    for name, lecture in _named(lectures).items():
        about = {
            "page": {"path": name, "title": lecture.title, "lecture": True, "next": None},
            "steps": relinked(json.dumps([asdict(step) for step in lecture.steps])),
            **films([picture.name for picture in own[name]]),
        }
        texts[name] = _page(lecture.title, menu, about)
    start = {"path": "", "title": START.title, "teaser": True, "next": None}
    about = {"page": start, "steps": "[]", **films(names_in(START))}
    about["course"] = outline_of(lessons)
    link = f'<a class="vl-start" href="{lessons[0].path}.html?resume=1">Start</a>'
    above = f"<p>{html.escape(START.sentence)}</p><p>{link}</p>"
    below = f'{_cards(lessons)}<div class="vl-reading">{relinked(methods)}</div>'
    texts["index.html"] = _page(START.title, menu, about, above, below=below)
    files = {name: text.encode() for name, text in texts.items()}
    return files | files_without_films(lectures, lessons, with_code=with_code)


def files_without_films(
    lectures: Sequence[Lecture] = (), lessons: Sequence[Lesson] = WALKED, *, with_code: bool
) -> dict[str, bytes]:
    """The player, the tasks with their runtimes, and the pages of words."""
    menu = _menu(lessons, lectures)
    apology = html_of((_FOLDER / "needs-the-app.md").read_text(encoding="utf-8"))
    notices = licences.as_html(font_notice(), licences.of_scripts())
    if with_code:
        link = f'<a href="code/{runtimes.FILES["licences"]}">their own licences</a>'
        notices = f"<p>Python, NumPy, R and the code editor come with {link}.</p>{notices}"
    about = {"tasks": json.loads(_relinked(json.dumps(tasks_data(lessons)), lessons))}
    texts = {
        _NEEDS_APP: _page("This needs the live app", menu, None, apology),
        _TASKS: _page(TASKS_TITLE, menu, about, f"<p>{TASKS_SENTENCE}</p>"),
        _LICENCES: _page(licences.TITLE, menu, None, notices),
        "files/player.js": f'{runtime.EAGER}"use strict";\n{runtime.script()}',
    }
    texts["files/keeper.html"] = (_FOLDER / "keeper.html").read_text(encoding="utf-8")
    # A service worker serves only its own folder and those inside it.
    texts["variate-lab-offline.js"] = (_FOLDER / "offline_worker.js").read_text(encoding="utf-8")
    walks = [*map(steps_of, lessons), *(lecture.steps for lecture in lectures)]
    tasks = [step.task for steps in walks for step in steps if step.task]
    files = {"files/math.woff": woff()} | code_files(tasks, with_runtimes=with_code)
    return files | {name: text.encode() for name, text in texts.items()}


def _package_files(packages: Mapping[str, str]) -> dict[str, str]:
    """As scripts, since a page at a `file:` address may not fetch."""
    return {
        f"files/{name}.js": f'document.currentScript.dataset.text = "{text}";\n'
        for name, text in packages.items()
    }


def _relinked(text: str, lessons: Iterable[Lesson]) -> str:
    """HTML, or JSON that holds it, with its links to the app's pages leading to the site's."""
    pages = {"write", *(lesson.path for lesson in lessons)}

    def to_page(link: re.Match[str]) -> str:
        return link[1] + (f"{link[2]}.html" if link[2] in pages else _NEEDS_APP)

    return re.sub(r'(href=\\?")/?(\w+)(?=[?#"\\])', to_page, text)


def _menu(lessons: Sequence[Lesson], lectures: Sequence[Lecture]) -> str:
    links = {"index.html": "Start here"}
    links |= {f"{each.path}.html?resume=1": f"{each.number}\u2002{each.title}" for each in lessons}
    links |= {name: lecture.title for name, lecture in _named(lectures).items()}
    links[_TASKS] = TASKS_TITLE
    links[_NEEDS_APP] = "What needs the live app"
    links[_LICENCES] = licences.TITLE
    return "".join(f'<a href="{to}">{html.escape(words)}</a>' for to, words in links.items())


def _cards(lessons: Sequence[Lesson]) -> str:
    cards = (
        f'<a href="{each.path}.html?resume=1" data-lesson="{each.path}">{picture_of(each)}'
        f"<b>{each.number}\u2002{html.escape(each.title)}</b>{html.escape(each.sentence)}</a>"
        for each in lessons
    )
    return f'<h2>The lessons</h2><div class="vl-cards">{"".join(cards)}</div>'


def _page(title: str, menu: str, about: object, above: str = "", **more: str) -> str:
    """`more` may have the HTML of a `first` screen, and what stands `below` the stage."""
    style = f"<style>{(_FOLDER / 'site.css').read_text(encoding='utf-8')}</style>"
    slots = {"title": html.escape(title), "head": style, "menu": menu, "above": above, **more}
    slots["about"] = inline_json(about)
    page = (_FOLDER / "page.html").read_text(encoding="utf-8")
    return re.sub(r"@(\w+)@", lambda slot: slots.get(slot[1], ""), page)
