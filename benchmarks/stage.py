"""Every stage in headless Chromium: frames, slider updates, film size and the first picture.

A link is a path, perhaps with "?example=key".
"""

import argparse

import numpy as np
from playwright.sync_api import Browser

from benchmarks.report import table
from harness.driver import ROOT, Stage
from harness.presets import PRESETS, film_of
from harness.servers import Server, chromium, serve
from variate_lab.hosts.wire import pack
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Request, reply

_PLAY = f"""() => new Promise((done) => {{
    const player = {ROOT}.player, times = [];
    if (!player.clock.playing) player.toggle();
    requestAnimationFrame(function frame(time) {{
        times.push(time);
        if (player.clock.playing && time - times[0] < 120000) requestAnimationFrame(frame);
        else {{ player.pause(); done(times); }}
    }});
}})"""

# Clicks Next through a walk-through. For each click: the time until its words and its picture's
# first frame, and the times of the frames until all is at rest.
_WALK = f"""async () => {{
    const root = {ROOT}, {{ walk }} = root.player.views, clicks = [];
    const frame = () => new Promise(requestAnimationFrame);
    while (walk.index + 1 < walk.steps.length && clicks.length < 500) {{
        const start = performance.now(), times = [];
        walk.next();
        do await frame(); while (walk.waiting || !root.player.picture.view);
        await frame(); // the one before has been painted
        const wait = performance.now() - start;
        while (root.ariaBusy !== "false") times.push(await frame());
        clicks.push([wait, times]);
    }}
    return clicks;
}}"""

# Moves the slider on every frame, or once for each picture, and times each new picture.
_DRAG = f"""([slider, seconds, steadily]) => new Promise((done) => {{
    const root = {ROOT}, waits = [], start = performance.now();
    const [low, high] = [Number(slider.min), Number(slider.max)];
    let timer = 0, moved = 0, turn = 0, films = root.dataset.films;
    const move = () => {{
        const before = slider.value;
        for (let i = 0; i < 99 && slider.value === before; i++) {{
            slider.value = low + (high - low) * (0.5 + 0.3 * Math.sin(turn++ / 15));
        }}
        moved = performance.now();
        slider.dispatchEvent(new Event("input"));
    }};
    const watcher = new MutationObserver(() => {{
        if (root.dataset.films === films) return;
        films = root.dataset.films;
        waits.push(performance.now() - moved);
        if (!steadily) timer = setTimeout(move, 200);
    }});
    watcher.observe(root, {{ attributeFilter: ["data-films"] }});
    move();
    requestAnimationFrame(function frame() {{
        if (performance.now() - start > 1000 * seconds) {{
            watcher.disconnect();
            clearTimeout(timer);
            done(waits);
        }} else {{ if (steadily) move(); requestAnimationFrame(frame); }}
    }});
}})"""


def opened(browser: Browser, url: str) -> Stage:
    """A page that has nothing left to load."""
    stage = Stage(browser, url)
    stage.built()
    stage.page.wait_for_timeout(1000)  # for the fonts of what came last
    return stage


def play(server: Server, stage: Stage) -> dict[str, str]:
    """The whole film. Its seconds are counted from its start."""
    before, times = server.seconds(), np.array(stage.page.evaluate(_PLAY))
    seconds = (times - times[0]) / 1000
    return {
        "frames/s": f"{(len(times) - 1) / seconds[-1]:.1f}",
        "worst second": str(np.bincount(seconds.astype(int))[:-1].min()),
        "server in play": f"{(server.seconds() - before) / seconds[-1]:.1%}",
    }


def drag(server: Server, stage: Stage, n: str) -> dict[str, str]:
    """The first slider that needs the server, at this n, with 500 draws on show."""
    sliders = stage.root.locator('.vl-slider[data-local="false"] input[type=range]')
    if not sliders.count():
        return {}
    stage.page.evaluate(f"(n) => {ROOT}.player.controls.edit('n', n)", n)
    stage.settle()
    stage.page.evaluate(f"{ROOT}.player.seek(500)")
    slider, before = sliders.first.element_handle(), server.seconds()
    updates = len(stage.page.evaluate(_DRAG, [slider, 2, True]))
    stage.settle()
    return {
        "server ms/update": f"{1000 * (server.seconds() - before) / (updates + 1):.0f}",
        "updates/s": f"{updates / 2:.1f}",
        "slider to picture, ms": f"{np.median(stage.page.evaluate(_DRAG, [slider, 2, False])):.0f}",
    }


def preset(server: Server, stage: Stage, lesson: Lesson, example: str) -> dict[str, str]:
    link = f"{lesson.path}?example={example}"
    stage.go(f"{link}&n=50000")
    row = {"stage": f"/{link}"} | play(server, stage)
    row |= drag(server, stage, film_of(lesson, example=example).settings.values["n"])
    done = film_of(lesson, example=example, n=1_000_000, at=123_457)
    size = len(pack(reply(done, Request(scene=done.film.scene.name))))
    return row | {"film, kB": f"{size / 1000:.0f}"}


def first_pictures(browser: Browser, path: str) -> dict[str, str]:
    """For visitors with an empty cache, by the page's own clock. The first meets a new server."""
    seconds = []
    with serve() as server:
        for _ in range(4):
            page = Stage(browser, f"{server.url}/{path}?at=1", ready=False).page
            seconds.append(
                page.wait_for_function(f"{ROOT} && performance.now()").json_value() / 1000
            )
            page.context.close()
    return {"page": path, "first, later, s": f"{seconds[0]:.2f}, {np.median(seconds[1:]):.2f}"}


def walk(browser: Browser, path: str) -> dict[str, str]:
    """Each click's wait, and the frame rate while parts fade, panels glide and films play."""
    with serve() as server, (page := opened(browser, f"{server.url}/{path}?step=1").page).context:
        waits, moves = zip(*page.evaluate(_WALK), strict=True)
    gaps = np.concatenate([np.diff(times) for times in moves])
    middle, most = np.percentile(waits, [50, 95])
    figures = {"click, ms": middle, "95th percentile": most, "frames/s": 1000 / gaps.mean()}
    return {"page": path} | {name: f"{x:.0f}" for name, x in figures.items()}


def main(browser: Browser) -> list[dict[str, str]]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", action="store_true", help="time the first picture instead")
    parser.add_argument("--walk", action="store_true", help="click through the steps instead")
    parser.add_argument("--speed", choices=["1", "2", "4"], default="1")
    parser.add_argument("links", nargs="*")
    options = parser.parse_args()
    chosen: dict[Lesson, list[str]] = {}
    for lesson, example in PRESETS:
        if not options.links or {lesson.path, f"{lesson.path}?example={example}"} & {
            *options.links
        }:
            chosen.setdefault(lesson, []).append(example)
    if options.walk:
        return [walk(browser, lesson.path) for lesson in chosen if lesson.number]
    if options.first:
        return [first_pictures(browser, lesson.path) for lesson in chosen]
    rows = []
    with serve() as server:
        for lesson, examples in chosen.items():
            stage = opened(browser, f"{server.url}/{lesson.path}?at=2")
            stage.page.evaluate(f"{ROOT}.player.clock.speed = {options.speed}")
            rows += [preset(server, stage, lesson, example) for example in examples]
            stage.page.context.close()
    return rows


if __name__ == "__main__":
    with chromium() as browser:
        table(main(browser))
