"""The lessons' first screens, which travel in the first reply while Streamlit's script arrives."""

import logging
from html import escape

# The stage stands where `frame.css` will put it. From 768 pixels, Streamlit's menu is open.
_FRAME = """<style>
.vl-first-page {{
  --vl-above: 52.8px;
  position: fixed; inset: 0; z-index: 2000000; padding: 0 12px; overflow: auto;
  color: #1b1f27; background: #ffffff; font-family: "Source Sans", Arial, sans-serif;
  &:has(> [hidden]) {{ display: none }}
  & > h1 {{
    height: var(--vl-above); margin: 0 0 0 35px; overflow: hidden;
    font-size: 28px; line-height: 60px;
  }}
  @media (prefers-color-scheme: dark) {{ color: #f1f3f6; background: #12151b }}
  @media (width >= 768px) {{ padding: 0 24px 0 254px; & > h1 {{ margin: 0 }} }}
}}
</style><div class="vl-first-page"><h1>{title}</h1>{screen}</div>"""

_drawn: dict[str, bytes] = {}


def draw_first_screens() -> None:
    """This takes some seconds, most of them in another process."""
    # Late, so that the server listens while the lessons load.
    from lessons.course import BY_PATH, LESSONS
    from variate_lab.hosts.first_screen import first_screens

    try:
        screens = first_screens(LESSONS, more_tools=["Add to my lecture"])
    except Exception:
        logging.getLogger(__name__).exception("Lessons will open without their first pictures.")
        return
    for path, screen in screens.items():
        _drawn[path] = _FRAME.format(title=escape(BY_PATH[path].title), screen=screen).encode()


def first_screen_at(path: str) -> bytes:
    """The HTML for the page at this address, or nothing if it has none or that isn't drawn yet."""
    return _drawn.get(path.rpartition("/")[2], b"")
