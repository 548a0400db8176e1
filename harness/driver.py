"""A visitor's hands and eyes on one page. The benchmarks use this too."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import Browser, Locator, Page

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
ROOT = "document.querySelector('[data-testid=stage]')"
_UNFINISHED = "[data-testid=stSkeleton], [data-test-script-state=running]"


def until(page: Page, condition: Callable[[], object]) -> None:
    """Wait up to a minute for something that Playwright can't watch."""
    for _ in range(600):
        if condition():
            return
        page.wait_for_timeout(100)
    raise TimeoutError


class Stage:
    def __init__(self, browser: Browser, url: str, *, ready: bool = True, **context: Any) -> None:
        options: dict[str, Any] = {"viewport": LAPTOP, **context}
        self.page = browser.new_context(**options).new_page()
        self.page.set_default_timeout(60_000)
        self.errors: list[str] = []
        self._host = urlsplit(url).netloc
        self.page.on("pageerror", lambda error: self.errors.append(str(error.stack)))
        self.page.on("console", lambda m: self.errors.append(m.text) if m.type == "error" else None)
        self.page.on("request", lambda request: self._watch(request.url))
        self.root = self.page.get_by_test_id("stage")
        self.page.goto(url)
        if ready:
            self.root.wait_for()

    def _watch(self, url: str) -> None:
        if urlsplit(url).netloc not in ("", self._host):
            self.errors.append(f"a request to {url}")

    def go(self, link: str) -> None:
        """Follow a link within the course, which is quicker than loading the app.

        A path alone stands for that stage in Explore. For a walk-through, name a step.
        """
        path, _, query = link.partition("?")
        query = query or "at=1" * (path != "lecture")
        script = f"""([path, values]) => {{
            const {{ player }} = {ROOT};
            player.dialog.node.close();
            player.present(false);
            if (player.page.path === path) player.open(values);
            else player.host.visit(path || ".", values);
        }}"""
        self.page.evaluate(script, [path, dict(parse_qsl(query))])
        self.page.wait_for_function(f"(path) => {ROOT}?.player.page.path === path", arg=path)
        self.settle()

    def open_step(self, index: int) -> None:
        """Go to a step of this walk-through, such as one that Next would pass over."""
        self.page.evaluate(f"(index) => {ROOT}.player.views.walk.go(index, 0)", index)
        self.root.focus()

    def download(self, kind: str) -> bytes:
        self.press("Download", settle=False)
        with self.page.expect_download() as download:
            self.press(kind, settle=False)
        self.press("Close")
        return download.value.path().read_bytes()

    def settle(self) -> None:
        """Wait until nothing moves and no reply is due."""
        self.page.wait_for_function(f"{ROOT}?.ariaBusy === 'false'")

    def built(self) -> None:
        """Wait for all that is below the stage."""
        self.page.locator(".st-key-next, .st-key-contents").wait_for()
        self.page.wait_for_function(f"!document.querySelector({_UNFINISHED!r})", polling=100)

    def press(self, name: str, *, settle: bool = True) -> None:
        self.root.get_by_role("button", name=name, exact=True).click()
        if settle:
            self.settle()

    def field(self, key: str) -> Locator:
        return self.root.locator(f'[data-key="{key}"]')

    def type(self, key: str, text: str) -> None:
        box = self.field(key).locator("input:not([type]), textarea").first
        box.fill(text)
        box.blur()
        self.settle()

    def choose(self, key: str, value: str) -> None:
        self.field(key).locator("select").select_option(value)
        self.settle()

    def drag(self, handle: Locator, dx: float, dy: float, *, release: bool = True) -> None:
        box = handle.bounding_box()
        assert box
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)
        if release:
            self.page.mouse.up()
        self.settle()

    def pad(self, x: float, y: float) -> tuple[float, float]:
        """The page's pixels at these shares of the panel on which a guess is made."""
        box = self.page.get_by_test_id("guess-pad").bounding_box()
        assert box
        return box["x"] + x * box["width"], box["y"] + (1 - y) * box["height"]

    @property
    def draws(self) -> int:
        return int(self.root.get_attribute("data-draws") or 0)

    @property
    def sentence(self) -> str:
        return self.root.get_by_test_id("sentence").inner_text()

    @property
    def values(self) -> dict[str, str]:
        """The settings of the film on show."""
        return dict(self.page.evaluate(f"{ROOT}.player.queue.values"))

    @property
    def query(self) -> dict[str, str]:
        """The settings in the address bar, once it has caught up."""
        self.page.wait_for_function(
            f"location.search === '?' + new URLSearchParams({ROOT}?.player.address)"
        )
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query, True))

    def counts(self) -> dict[str, list[int]]:
        """Each tally's counts, as the Vega view holds them."""
        script = f"""() => {{
            const {{ picture, filmRows }} = {ROOT}.player;
            const drawn = Object.keys(filmRows.film.tallies).filter((n) => picture.names.has(n));
            return drawn.map((name) => [name, picture.view.data(name).map((bin) => bin.count)]);
        }}"""
        return dict(self.page.evaluate(script))

    def signal(self, name: str) -> Any:
        return self.page.evaluate(f"(name) => {ROOT}.player.picture.view.signal(name)", name)

    def pixels(self) -> str:
        return str(self.page.evaluate(f"{ROOT}.querySelector('canvas').toDataURL()"))
