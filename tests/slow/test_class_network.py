"""A class on a network: her laptop in one namespace, the phones in another, and a link between."""

import io
import os
import secrets
import shlex
import subprocess
from contextlib import ExitStack, closing

import numpy as np
import pytest
import segno
from PIL import Image
from playwright.sync_api import expect

from harness.driver import PHONE, Stage, until
from harness.servers import COMMAND, ROOT
from run import find_browser
from tests.browser.hall import PATIENT, Hall, counted
from tests.programs import needed

NEEDS = "VARIATE_LAB_NEEDS_NETNS"
LAPTOP, PHONES = "10.77.0.1", "10.77.0.2"


class Namespace:
    """It has no route but to the other namespace. Deleting it deletes the link too."""

    def __init__(self, stack):
        self.program, self.name = needed("ip", NEEDS), f"variate-lab-{secrets.token_hex(4)}"
        made = subprocess.run([self.program, "netns", "add", self.name], capture_output=True)
        if made.returncode:
            (pytest.fail if os.environ.get(NEEDS) else pytest.skip)(made.stderr.decode())
        stack.callback(subprocess.run, [self.program, "netns", "delete", self.name], check=True)
        self.inside = [self.program, "netns", "exec", self.name]
        self.ip("link set lo up")

    def ip(self, command):
        subprocess.run([self.program, "-n", self.name, *command.split()], check=True)

    def chromium(self, kind, folder):
        script = folder / self.name
        command = shlex.join([*self.inside, find_browser() or kind.executable_path])
        script.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        script.chmod(0o700)
        return kind.launch(executable_path=script, args=["--disable-gpu", "--no-proxy-server"])


@pytest.fixture
def network(browser, tmp_path):
    """Her hall, the phones' browser, and the laptop's namespace."""
    with ExitStack() as stack:
        laptop, room = Namespace(stack), Namespace(stack)
        laptop.ip(f"link add wlan0 type veth peer name wlan0 netns {room.name}")
        for space, address in [(laptop, LAPTOP), (room, PHONES)]:
            space.ip(f"address add {address}/24 dev wlan0")
            space.ip("link set wlan0 up")
        command = [*laptop.inside, *COMMAND, "--host", "0.0.0.0", "--port", "8501", "--no-browser"]
        server = stack.enter_context(subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL))
        stack.callback(server.kill)
        hers, theirs = (
            stack.enter_context(closing(space.chromium(browser.browser_type, tmp_path)))
            for space in (laptop, room)
        )
        listening = [*laptop.inside, "ss", "-Hltn", "sport = 8501"]
        until(hers.new_page(), lambda: subprocess.check_output(listening))
        yield Hall(hers, "http://localhost:8501", "inversion?step=rate&present=1"), theirs, laptop


def scanned(hall):
    """The address on the screen, once the QR code beside it is seen to hold the same."""
    hall.her.press("The class", settle=False)
    address = "http://" + "".join(hall.her.page.locator(".vl-join").inner_text().split())
    wanted = np.array(list(segno.make_qr(address).matrix_iter(border=4)))
    shot = hall.her.root.get_by_role("img", name="QR code").screenshot()
    seen = Image.open(io.BytesIO(shot)).convert("L").resize(wanted.shape, Image.NEAREST)
    np.testing.assert_array_equal(np.array(seen) < 128, wanted)
    hall.her.press("Close")
    return address


def test_phones_join_by_the_qr_code_and_count_once_though_the_link_drops(network):
    hall, theirs, laptop = network
    address = scanned(hall)
    assert address == f"http://{LAPTOP}:8501/class/{hall.code}"
    steady, changing, slow = phones = [Stage(theirs, address, viewport=PHONE) for _ in range(3)]
    for phone in (steady, changing):
        phone.press("It doubles")
        counted(phone)
    hall.counts(2)

    laptop.ip("link set wlan0 down")
    for phone in (changing, slow):
        phone.press("It halves")
    for phone in phones:
        expect(phone.root).to_contain_text("Reconnecting", **PATIENT)
    expect(slow.page.get_by_test_id("receipt")).to_contain_text("Sending")
    hall.counts(2)

    laptop.ip("link set wlan0 up")
    for phone in phones:
        expect(phone.root).not_to_contain_text("Reconnecting", **PATIENT)
        counted(phone)
    expect(hall.her.root).to_contain_text("3 of 3 have answered", **PATIENT)
    hall.click()
    hall.click()
    expect(slow.page.locator(".vl-feedback")).to_have_text("Yes.", **PATIENT)
    counts = {row["answer"]: row["count"] for row in hall.tallies()}
    assert counts == {"It doubles": "1", "It halves": "2", "It stays": "0"}
