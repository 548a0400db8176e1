"""Film the stage for the README's moving picture: python -m harness.readme_picture"""

from io import BytesIO

import numpy as np
from PIL import Image

from harness.driver import ROOT as STAGE
from harness.driver import Stage
from harness.servers import ROOT, chromium, serve

LINK = "inversion?example=weibull&d.scale=1.5&axes=0_4_0.9&slices=0&n=2000"
_POSE = f"""async ([draws, phase]) => {{
    const {{ player }} = {STAGE};
    Object.assign(player.clock, {{ draws, phase, speed: 0 }});
    player.redraw();
    for (const _ of "123") await new Promise(requestAnimationFrame);
}}"""


def main() -> None:
    slowly = [(draws, phase / 12) for draws in (1, 2, 3, 4) for phase in range(1, 13)]
    quickly = [(round(draws), 1.0) for draws in np.geomspace(5, 2000, 30).tolist()]
    frames = []
    with serve() as server, chromium() as browser:
        stage = Stage(browser, f"{server.url}/{LINK}", viewport={"width": 1280, "height": 640})
        stage.settle()
        box = stage.root.locator(".vl-picture").first.bounding_box()
        for pose in slowly + quickly:
            stage.page.evaluate(_POSE, pose)
            frames.append(Image.open(BytesIO(stage.page.screenshot(clip=box))).convert("RGB"))
    colours = frames[-1].quantize(48)
    first, *rest = (frame.quantize(palette=colours, dither=Image.Dither.NONE) for frame in frames)
    pauses = [110] * len(rest) + [2500]
    first.save(ROOT / "docs" / "inversion.gif", append_images=rest, duration=pauses, loop=0)


if __name__ == "__main__":
    main()
