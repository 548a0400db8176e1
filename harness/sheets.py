"""Contact sheets of a lesson's beats, for reading each sentence against its picture.

    python -m harness.sheets inversion FOLDER [--main] [--steps a,b] [--size phone|projector]

A phone shows what a student alone sees, and a projector shows the slides.
"""

import argparse
from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageDraw

from harness.driver import PHONE, ROOT, Stage
from harness.servers import chromium, serve
from lessons.course import BY_PATH
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.steps import Step

# Each screen, and a sheet's columns and rows.
SIZES = {"phone": (PHONE, 5, 1), "projector": ({"width": 1280, "height": 720}, 2, 2)}
CAPTION, GAP = 36, 8  # pixels
_SHOW = f"""async ([index, beat]) => {{
    await {ROOT}.player.views.walk.go(index, beat, beat > 0);
    document.querySelector("[data-testid=stMain]").scrollTo(0, 0);
    await new Promise(requestAnimationFrame);
}}"""

Shot = tuple[str, Image.Image]


def shots(stage: Stage, steps: Sequence[tuple[int, Step]]) -> Iterator[Shot]:
    """A caption and a screenshot for each beat of these numbered steps."""
    for index, step in steps:
        for beat in range(len(step.beats)):
            stage.page.evaluate(_SHOW, [index, beat])
            stage.settle()
            caption = f"{step.name} {beat + 1}/{len(step.beats)}" + " (optional)" * step.optional
            yield caption, Image.open(BytesIO(stage.page.screenshot(type="jpeg", quality=92)))


def sheet(some: Sequence[Shot], columns: int) -> Image.Image:
    width, height = some[0][1].width + GAP, some[0][1].height + CAPTION
    rows = -(-len(some) // columns)
    paper = Image.new("RGB", (min(columns, len(some)) * width, rows * height), "#333")
    for i, (caption, image) in enumerate(some):
        left, top = i % columns * width, i // columns * height
        ImageDraw.Draw(paper).text((left + GAP, top + 6), caption, "white", font_size=22)
        paper.paste(image, (left, top + CAPTION))
    return paper


def main() -> None:
    parser = argparse.ArgumentParser(description="Make contact sheets of a lesson's beats.")
    parser.add_argument("lesson", choices=[path for path in BY_PATH if steps_of(BY_PATH[path])])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--main", action="store_true", help="only the main path")
    parser.add_argument("--steps", default="", help="only these steps: names, with commas between")
    parser.add_argument("--size", choices=list(SIZES), help="only this screen")
    args = parser.parse_args()
    walk, names = steps_of(BY_PATH[args.lesson]), set(args.steps.split(",")) - {""}
    if unknown := names - {step.name for step in walk}:
        parser.error(f"The lesson has no step called {', '.join(sorted(unknown))}.")
    steps = [
        (i, step)
        for i, step in enumerate(walk)
        if (step.name in names or not names) and not (args.main and step.optional)
    ]
    args.folder.mkdir(parents=True, exist_ok=True)
    with serve() as server, chromium() as browser:
        stage = Stage(browser, f"{server.url}/{args.lesson}?step=1", reduced_motion="reduce")
        stage.settle()
        for size in [args.size] if args.size else SIZES:
            viewport, columns, rows = SIZES[size]
            stage.page.set_viewport_size(viewport)  # type: ignore[arg-type]
            if size == "phone":  # where the menu, which a laptop opened, would cover the page
                stage.page.reload()
                stage.settle()
            stage.page.evaluate(f"(on) => {ROOT}.player.present(on)", size == "projector")
            taken, each = list(shots(stage, steps)), columns * rows
            for old in args.folder.glob(f"{args.lesson}-{size}-*.png"):
                old.unlink()
            for number, first in enumerate(range(0, len(taken), each), 1):
                file = args.folder / f"{args.lesson}-{size}-{number:02}.png"
                sheet(taken[first : first + each], columns).save(file, compress_level=1)
                print(file, "·", ", ".join(caption for caption, _ in taken[first : first + each]))
        for error in stage.errors:
            print("The page reported:", error)


if __name__ == "__main__":
    main()
