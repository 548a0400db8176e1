"""Every stage in headless Chromium: frames, slider updates, film size and the first picture.

    python -m benchmarks.stage [--cpu | --first | --eager | --walk] [--speed 4] [link ...]

A link is a path, perhaps with "?example=key".
`--cpu` leaves out the whole play, and gives only figures that a busy machine doesn't change.
`--eager` presses Play at several moments after the first picture, while the page is unfinished.
`--walk` clicks through each walk-through.
"""

import argparse
import statistics
import time
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import psutil
from playwright.sync_api import Browser

from benchmarks.report import table
from harness.driver import ROOT, Stage
from harness.presets import PRESETS, film_of
from harness.servers import Server, chromium, serve
from variate_lab.hosts.wire import pack
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Request, build, reply

_PLAY = f"""(seconds) => new Promise((done) => {{
    const player = {ROOT}.player, times = [];
    if (!player.clock.playing) player.toggle();
    requestAnimationFrame(function frame(time) {{
        times.push(time);
        if (player.clock.playing && time - times[0] < 1000 * seconds) requestAnimationFrame(frame);
        else {{ if (player.clock.playing) player.toggle(); done(times); }}
    }});
}})"""

_WAITS = (0, 0.1, 0.25, 0.5, 1, 2)
_SCROLL_SOON = """(top) => {
    setTimeout(() => document.querySelector("[data-testid=stMain]").scrollTo(0, top), 1500);
}"""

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


def worst_second(times: list[float]) -> int:
    """The fewest frames in any whole second of a play, counted from its start."""
    seconds = (np.array(times) - times[0]) // 1000
    return int(np.bincount(seconds.astype(int))[:-1].min())


@dataclass(frozen=True)
class Bench:
    browser: Browser
    server: Server

    def open(self, link: str, speed: str = "1") -> Stage:
        stage = Stage(self.browser, f"{self.server.url}/{link}{'' if '?' in link else '?at=1'}")
        stage.page.evaluate(f"{ROOT}.player.clock.speed = {speed}")
        stage.built()
        stage.page.wait_for_timeout(1000)  # for the fonts of what came last
        return stage

    def server_seconds(self) -> float:
        return sum(psutil.Process(self.server.pid).cpu_times()[:2])

    def play(self, stage: Stage) -> dict[str, str]:
        """The whole film."""
        before = self.server_seconds()
        times = stage.page.evaluate(_PLAY, 120)
        seconds = (times[-1] - times[0]) / 1000
        return {
            "frames/s": f"{(len(times) - 1) / seconds:.1f}",
            "worst second": str(worst_second(times)),
            "server in play": f"{(self.server_seconds() - before) / seconds:.1%}",
        }

    def frame_cost(self, stage: Stage) -> dict[str, str]:
        """The main thread's CPU time for a frame: early, with all single draws, and far out."""
        session = stage.page.context.new_cdp_session(stage.page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def spent() -> float:
            metrics = session.send("Performance.getMetrics")["metrics"]
            return float(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))

        costs = []
        for draws in (3, 1200, 9000):
            stage.page.evaluate(f"{ROOT}.player.scrub({draws})")
            stage.settle()
            before = spent()
            frames = len(stage.page.evaluate(_PLAY, 2))
            costs.append(f"{1000 * (spent() - before) / frames:.1f}")
        return {"CPU ms/frame at 3, 1200, 9000": ", ".join(costs)}

    def drag(self, stage: Stage, n: str, *, timed: bool) -> dict[str, str]:
        """The first slider that needs the server, at this n, with 500 draws on show."""
        sliders = stage.root.locator('.vl-slider[data-local="false"] input[type=range]')
        if not sliders.count():
            return {}
        stage.page.evaluate(f"(n) => {ROOT}.player.controls.edit('n', n)", n)
        stage.settle()
        stage.page.evaluate(f"{ROOT}.player.seek(500)")
        slider, before = sliders.first.element_handle(), self.server_seconds()
        updates = len(stage.page.evaluate(_DRAG, [slider, 2, True]))
        stage.settle()
        cost = 1000 * (self.server_seconds() - before) / (updates + 1)
        row = {"server ms/update": f"{cost:.0f}"}
        if timed:
            waits = stage.page.evaluate(_DRAG, [slider, 2, False])
            row["updates/s"] = f"{updates / 2:.1f}"
            row["slider to picture, ms"] = f"{statistics.median(waits):.0f}"
        return row


def film_size(lesson: Lesson, example: str) -> dict[str, str]:
    done = film_of(lesson, example=example, n=1_000_000, at=123_457)
    size = len(pack(reply(done, Request(scene=done.film.scene.name))))
    return {"film, kB": f"{size / 1000:.0f}"}


def work_alone(lesson: Lesson, example: str) -> dict[str, str]:
    """The CPU time to make a film for the first slider, with no browser to share the cores."""
    done = film_of(lesson, example=example, at=500)
    sliders = [c for c in done.settings.controls if c["kind"] == "slider" and not c.get("local")]
    if not sliders:
        return {}
    key, low, high, step = (sliders[0][part] for part in ("key", "low", "high", "step"))
    moves = np.unique(np.round(np.linspace(0.2, 0.8, 20) * (high - low) / step)) * step + low
    started = time.process_time()
    for move in moves:
        edits = {key: f"{move:.10g}"}
        request = Request(values=done.settings.values, edits=edits, scene=done.film.scene.name)
        pack(reply(build(lesson, request), request))
    return {"film alone, ms": f"{1000 * (time.process_time() - started) / len(moves):.0f}"}


def first_picture(browser: Browser, url: str) -> float:
    """Seconds for a new visitor with an empty cache, by the page's own clock."""
    stage = Stage(browser, url, ready=False)
    seen = stage.page.wait_for_function(f"{ROOT} && performance.now()").json_value()
    stage.page.context.close()
    return float(seen) / 1000


def first_pictures(browser: Browser, paths: list[str]) -> list[dict[str, str]]:
    """Cold is a new server's first request; the start adds the time until it listens."""
    rows = []
    for path in paths:
        started = time.monotonic()
        with serve() as server:
            listening = time.monotonic() - started
            cold, *warm = (first_picture(browser, f"{server.url}/{path}?at=1") for _ in range(4))
        seconds = {"start, s": listening, "cold, s": cold, "warm, s": statistics.median(warm)}
        rows.append({"page": f"/{path}"} | {name: f"{s:.2f}" for name, s in seconds.items()})
    return rows


def eager_plays(browser: Browser, paths: list[str]) -> list[dict[str, str]]:
    """The worst of a play's first four seconds, for a new visitor who waits this long."""

    def play(url: str, wait: float, scroll: int = 0) -> str:
        stage = Stage(browser, url, ready=False)
        stage.page.wait_for_function(f"{ROOT} && true")
        time.sleep(wait)
        stage.page.evaluate(_SCROLL_SOON, scroll)
        times = stage.page.evaluate(_PLAY, 4)
        stage.page.context.close()
        return str(worst_second(times))

    with serve() as server:
        return [
            {"page": f"/{path}"}
            | {f"after {wait:g} s": play(f"{server.url}/{path}?at=1", wait) for wait in _WAITS}
            | {"at once, then scrolled": play(f"{server.url}/{path}?at=1", 0, scroll=400)}
            for path in paths
        ]


def walks(browser: Browser, paths: list[str]) -> list[dict[str, str]]:
    """Each click's wait, and the frame rate while parts fade, panels glide and films play."""
    rows = []
    with serve() as server:
        for path in paths:
            stage = Stage(browser, f"{server.url}/{path}?step=1")
            stage.built()
            stage.page.wait_for_timeout(1000)
            waits, moves = zip(*stage.page.evaluate(_WALK), strict=True)
            gaps = np.concatenate([np.diff(times) for times in moves])
            middle, most = np.percentile(waits, [50, 95])
            figures = {"click, ms": middle, "95th percentile": most, "frames/s": 1000 / gaps.mean()}
            rows.append({"page": f"/{path}"} | {name: f"{x:.0f}" for name, x in figures.items()})
            stage.page.context.close()
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true")
    parser.add_argument("--first", action="store_true", help="time the first picture instead")
    parser.add_argument("--eager", action="store_true")
    parser.add_argument("--walk", action="store_true")
    parser.add_argument("--speed", choices=["1", "2", "4"], default="1")
    parser.add_argument("only", nargs="*")
    options = parser.parse_args()
    chosen = [
        (lesson, example, link)
        for lesson, example in PRESETS
        if (link := f"{lesson.path}?example={example}") in options.only
        or lesson.path in options.only
        or not options.only
    ]
    with chromium() as browser:
        if options.walk:
            table(walks(browser, list(dict.fromkeys(c[0].path for c in chosen if c[0].number))))
            return
        if options.first or options.eager:
            paths = list(dict.fromkeys(lesson.path for lesson, _, _ in chosen))
            table((first_pictures if options.first else eager_plays)(browser, paths))
            return
        rows = []
        with serve() as server:
            bench = Bench(browser, server)
            for lesson, presets in groupby(chosen, lambda preset: preset[0]):
                stage = bench.open(f"{lesson.path}?at=2", options.speed)
                for _, example, link in presets:
                    stage.go(f"{link}&n=50000")
                    row = {"stage": f"/{link}"}
                    row |= bench.frame_cost(stage) if options.cpu else bench.play(stage)
                    default_n = film_of(lesson, example=example).settings.values["n"]
                    row |= bench.drag(stage, default_n, timed=not options.cpu)
                    rows.append(row | work_alone(lesson, example) | film_size(lesson, example))
                stage.page.context.close()
        table(rows)


if __name__ == "__main__":
    main()
