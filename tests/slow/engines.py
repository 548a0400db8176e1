"""Firefox, and Safari's engine WebKit, through Selenium. Their drivers must be on the PATH."""

import os
import shutil
import subprocess
from contextlib import contextmanager

from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

from harness.driver import LAPTOP, ROOT

# Selenium may neither fetch a driver nor report its use.
os.environ.update(SE_OFFLINE="true", SE_AVOID_STATS="true")

_WATCH = """window.errors = [];
addEventListener("error", (event) => errors.push(event.message));
addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));
console.error = (...words) => errors.push(words.join(" "));"""


def program(name):
    path = shutil.which(name)
    assert path, f"{name} isn't on the PATH. .ci/run shows how to install it."
    return path


@contextmanager
def _screen():
    """The environment of a program that shows its windows on a screen that nobody sees."""
    command = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1600x1200x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as xvfb:
        try:
            yield {**os.environ, "DISPLAY": f":{xvfb.stdout.readline().strip()}"}
        finally:
            xvfb.terminate()


@contextmanager
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr")
    options.add_argument("-headless")
    # Firefox's own default, which geckodriver turns off.
    options.set_preference("security.fileuri.strict_origin_policy", True)
    options.enable_bidi = True
    with webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver"))) as driver:

        def resize(size):  # the window itself can't be as narrow as a phone
            driver.browsing_context.set_viewport(
                context=driver.current_window_handle, viewport=size
            )

        yield Window(driver, resize)


@contextmanager
def webkit():
    with _screen() as env:
        service = webdriver.WebKitGTKService(program("WebKitWebDriver"), env=env)
        with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as driver:

            def resize(size):
                bars = driver.execute_script("return outerHeight - innerHeight")
                driver.set_window_size(size["width"], size["height"] + bars)

            yield Window(driver, resize)


class Window:
    """A visitor's hands and eyes, like `Stage` in Chromium."""

    def __init__(self, driver, resize):
        self.driver, self._resize = driver, resize

    def open(self, url, size=LAPTOP):
        self.driver.get("about:blank")
        self._resize(size)
        self.driver.get(url)
        self.driver.execute_script(_WATCH)
        self.until(lambda: self.driver.find_elements("css selector", ".st-key-next, .vl-phone"))
        self.settle()

    def until(self, condition):
        return WebDriverWait(self.driver, 60, 0.1).until(lambda _: condition())

    def value(self, expression):
        return self.driver.execute_script(f"return {expression}")

    def settle(self):
        self.until(lambda: self.value(f"{ROOT}?.ariaBusy === 'false'"))

    def find(self, selector):
        return self.driver.find_element("css selector", f"[data-testid=stage] {selector}")

    def text(self, selector):
        return self.find(selector).get_property("innerText")

    def until_it_says(self, selector, words):
        self.until(lambda: words in self.text(selector))

    def press(self, name):
        buttons = self.driver.find_elements(
            "xpath", f'//*[@data-testid="stage"]//button[normalize-space()="{name}"]'
        )
        next(button for button in buttons if button.is_displayed()).click()

    def drag(self, name, dx, dy):
        hand = webdriver.ActionChains(self.driver)
        hand.click_and_hold(self.find(f'[aria-label="{name}"]')).move_by_offset(dx, dy)
        hand.release().perform()
        self.settle()

    @property
    def draws(self):
        return int(self.value(f"{ROOT}.dataset.draws"))

    @property
    def errors(self):
        """All but the notice that a change of size will be reported in the next frame."""
        return [text for text in self.value("errors") if not text.startswith("ResizeObserver loop")]
