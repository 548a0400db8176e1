"""The shipped nginx file, in Debian's own configuration, on loopback in front of real workers."""

import io
import re
import shutil
import ssl
import subprocess
import time
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection, HTTPSConnection
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from harness.driver import Stage, until
from harness.servers import ROOT, free_port, launch, serve
from tests.browser.hall import Hall, bars
from tests.programs import needed
from variate_lab.stage.settings import LONGEST_TEXT

SETTINGS = {
    "STREAMLIT_SERVER_BASE_URL_PATH": "stats101",
    "STREAMLIT_SERVER_COOKIE_SECRET": "the same for every worker",
}
TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
DEBIAN = Path("/etc/nginx")
WAITING = "waiting for the server"


class Site:
    """Two of the four workers run, so that nginx always has dead ones to pass over."""

    def __init__(self, folder):
        self.folder = folder
        ports = set()
        while len(ports) < 6:
            ports.add(free_port())
        self.port, self.plain_port, *self.ports = ports
        self.url = f"https://localhost:{self.port}/stats101"
        self.workers = {}

    def start(self, port):
        self.workers[port] = ExitStack()
        self.workers[port].enter_context(serve(port=port, environment=SETTINGS))

    def stop(self, port):
        self.workers.pop(port).close()

    def get(self, path, *, secure=True, **headers):
        trust = ssl.create_default_context(cafile=self.folder / "fullchain.pem")
        connection = (
            HTTPSConnection("localhost", self.port, timeout=60, context=trust)
            if secure
            else HTTPConnection("localhost", self.plain_port, timeout=60)
        )
        with closing(connection):
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            response.body = response.read()
        return response


def configure(site):
    """Follow docs/hosting.md in a copy of /etc/nginx. Only names, ports and folders differ."""
    folder = site.folder
    for name in ("nginx.conf", "mime.types", "sites-enabled/default"):
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copy(DEBIAN / name, folder / name)
    (folder / "conf.d").mkdir()
    shutil.copy(ROOT / "deploy" / "nginx.conf", folder / "conf.d" / "variate-lab.conf")
    ports = {80: site.plain_port, 443: site.port} | dict(enumerate(site.ports, 8501))
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in TEMPORARY)
    changes = {
        r"/etc/letsencrypt/live/[\w.]+|/etc/nginx|/run|/var/(log/nginx|cache|www)": str(folder),
        r"lab\.example\.edu": "localhost",
        r"listen (?=\d)": "listen 127.0.0.1:",
        r"listen \[::\]": "listen 127.0.0.2",  # not every machine has IPv6
        r"(?<=[: ])(80|443|850\d)\b": lambda port: str(ports[int(port[0])]),
        r"(?m)^http \{": f"http {{ {temporary}",
    }
    for name in ("nginx.conf", "sites-enabled/default", "conf.d/variate-lab.conf"):
        text = (folder / name).read_text("utf-8")
        for old, new in changes.items():
            text = re.sub(old, new, text)
        (folder / name).write_text(text, "utf-8")
    certify = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout privkey.pem -out fullchain.pem "
        "-subj /CN=localhost -addext subjectAltName=DNS:localhost"
    )
    subprocess.run(certify.split(), cwd=folder, check=True, capture_output=True)


@contextmanager
def nginx(program, site):
    configure(site)
    alone = ["-e", "stderr", "-g", "daemon off; master_process off;"]
    process = subprocess.Popen([program, "-c", site.folder / "nginx.conf", *alone])
    try:
        while not (site.folder / "nginx.pid").exists():
            assert process.poll() is None, "nginx refused the configuration"
            time.sleep(0.05)
        yield
    finally:
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    program = needed("nginx", "VARIATE_LAB_NEEDS_NGINX")
    if not (DEBIAN / "sites-enabled" / "default").exists():
        pytest.skip("this is not nginx as Debian installs it")
    site = Site(tmp_path_factory.mktemp("nginx"))
    try:
        for port in site.ports[:2]:
            site.start(port)
        with nginx(program, site):
            yield site
    finally:
        for port in list(site.workers):
            site.stop(port)


@pytest.fixture
def browser(browser):
    """One that takes our own certificate. A context that does so retries, and may give up."""
    with launch(browser.browser_type, extra=["--ignore-certificate-errors"]) as trusting:
        yield trusting


def worker_of(stage):
    (cookie,) = (c for c in stage.page.context.cookies() if c["name"] == "variate_worker")
    return int(cookie["value"])


def upload(stage, values):
    """Give the workbench a column of numbers, and wait until it draws from them."""
    column = "".join(f"{value}\n" for value in values).encode()
    file = {"name": f"from-{values[0]}.csv", "mimeType": "text/csv", "buffer": column}
    films = stage.root.get_attribute("data-films")
    stage.page.locator("input[type=file]").set_input_files(file)
    expect(stage.root).not_to_have_attribute("data-films", films, timeout=60_000)
    stage.settle()


def drawn(stage):
    return pd.read_csv(io.BytesIO(stage.download("CSV")))["x"]


def test_visitors_from_one_address_are_spread_and_then_stay(site):
    def answered(**headers):
        response = site.get("/stats101/_stcore/health", **headers)
        assert response.status == 200
        return response.getheader("Set-Cookie").rpartition("variate_worker=")[2].partition(";")[0]

    running = {str(port) for port in site.workers}
    assert {answered() for _ in range(8)} == running
    for port in running:
        assert {answered(Cookie=f"variate_worker={port}") for _ in range(4)} == {port}
    for stale in (site.ports[-1], "nonsense"):
        assert answered(Cookie=f"variate_worker={stale}") in running
    assert site.get("/stats101").getheader("Location") == "/stats101/"


@pytest.mark.slow
def test_each_visitor_uploads_and_downloads_their_own(site, visit):
    first, second = (visit("workbench?example=file&n=200", url=site.url) for _ in range(2))
    long = [f"{value:.25f}" for value in (11.125, 12.125, 13.125)]
    upload(first, long * 14_000)  # over nginx's default limit of 1 MB
    upload(second, [21, 22])
    assert (set(drawn(first)), set(drawn(second))) == ({11.125, 12.125, 13.125}, {21, 22})


@pytest.mark.slow
def test_a_stopped_workers_visitor_carries_on_elsewhere(site, browser):
    stage = Stage(browser, f"{site.url}/inversion?seed=5&n=300&at=80")
    with stage.page.expect_response(f"{site.url}/_film") as film:
        stage.type("d.rate", "0.5")
    assert film.value.ok
    lost = worker_of(stage)
    site.stop(lost)
    stage.field("d.rate").get_by_role("slider").fill("1.5")
    stage.settle()
    expect(stage.root).not_to_contain_text(WAITING, timeout=60_000)
    assert worker_of(stage) in site.workers
    assert (stage.values["d.rate"], stage.values["seed"], stage.draws) == ("1.5", "5", 80)
    u = np.random.default_rng(5).random(300)
    np.testing.assert_allclose(drawn(stage), -np.log(1 - u) / 1.5)

    site.start(lost)  # the upload must follow the page, and not go back to this worker
    stage.go("workbench?example=file&n=200")
    upload(stage, [31, 32])
    assert set(drawn(stage)) == {31, 32}
    assert worker_of(stage) != lost
    stage.page.context.close()


@pytest.mark.parametrize("data", ["1" * 9000, "数" * LONGEST_TEXT], ids=["9 kB", "longest"])
def test_a_long_link_gets_through_beside_the_default_site(site, data):
    link = f"/stats101/workbench?data={quote(data)}"
    assert site.get(link, Referer=f"{site.url}{link}").status == 200
    plain = site.get(link, secure=False)
    assert (plain.status, plain.getheader("Location")) == (301, f"https://localhost{link}")


def test_plain_http_still_serves_the_default_site_and_certbots_challenge(site):
    (challenges := site.folder / "html/.well-known/acme-challenge").mkdir(parents=True)
    (challenges / "token").write_text("proof")
    (site.folder / "html/index.html").write_text("the default site")
    assert site.get("/.well-known/acme-challenge/token", secure=False).body == b"proof"
    assert site.get("/", secure=False, Host="other.example").body == b"the default site"


@pytest.mark.slow
def test_a_class_stays_together_while_its_worker_stops_and_returns(site, browser):
    def leader():
        def leads(port):
            with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
                connection.request("GET", f"/stats101/class/{hall.code}/led")
                return connection.getresponse().read() == b"true"

        return next(filter(leads, site.workers), None)

    with closing(Hall(browser, site.url, "inversion?step=rate&present=1")) as hall:
        first, second = hall.join(), hall.join()
        first.press("It doubles")
        hall.counts(1)
        site.stop(lost := leader())
        second.press("It halves")
        hall.counts(2)
        site.start(lost)
        until(first.page, lambda: leader() == lost)
        hall.join().press("It halves")
        hall.counts(3)
        hall.click()
        assert sorted(bars(hall.her))[-2:] == [[1], [2]]
        hall.click()
        for phone in hall.phones:
            expect(phone.page.locator(".vl-right").first).to_be_visible(timeout=60_000)
            phone.settle()
            assert phone.values["d.rate"] == "2"
        assert not hall.faults()
