"""Starting on somebody's laptop."""

import socket
import subprocess
import sys
import time
from io import StringIO
from pathlib import Path

import psutil
import pytest

import run
from harness.servers import COMMAND, ROOT, free_port
from variate_lab.hosts.server import machine

posix = pytest.mark.skipif(sys.platform != "linux", reason="it reads a process's limits")


@posix
def test_the_command_opens_a_browser_and_raises_the_limit_on_open_files(tmp_path, monkeypatch):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > {opened}.part; mv {opened}.part {opened}\n')
    browser.chmod(0o755)
    monkeypatch.setenv("BROWSER", str(browser))
    port = free_port()
    command = ["sh", "-c", 'ulimit -Sn 256; exec "$@"', "sh", *COMMAND, "--port", str(port)]
    server = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    try:
        for _ in range(1200):
            if opened.exists():
                break
            time.sleep(0.05)
        assert opened.read_text().strip() == f"http://localhost:{port}/"
        socket.create_connection(("localhost", port)).close()
        assert psutil.Process(server.pid).rlimit(psutil.RLIMIT_NOFILE)[0] >= 1024
    finally:
        server.kill()
        server.wait()


def test_a_busy_port_gets_advice():
    with socket.create_server(("localhost", 0)) as taken:
        command = [*COMMAND, "--port", str(taken.getsockname()[1])]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert "give --port another number" in done.stderr


@pytest.mark.parametrize("host", ["0.0.0.0", "localhost"])
def test_a_port_is_passed_over_if_the_browser_would_find_another_server_there(host, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as earlier:
        monkeypatch.setattr(machine, "FIRST_PORT", taken := earlier.getsockname()[1])
        monkeypatch.setattr(machine, "_PORTS_TRIED", 1)
        monkeypatch.setattr(socket, "create_server", lambda *_, **__: StringIO())  # as on macOS
        with pytest.raises(SystemExit, match=f"Port {taken} is in use"):
            machine.choose_port(host, None)
    assert machine.choose_port(host, None) == taken


@pytest.fixture
def made(tmp_path, monkeypatch):
    """`run.install` in an empty folder, with the environments that it makes counted."""
    (tmp_path / "none.txt").write_text("")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", tmp_path / run.PYTHON.relative_to(run.PYTHON.parents[2]))
    monkeypatch.setattr(run, "run", lambda *_, **__: None)
    create, calls = run.venv.create, []

    def without_pip(folder, **options):
        calls.append(folder)
        create(folder, **options | {"with_pip": False})

    monkeypatch.setattr(run.venv, "create", without_pip)
    return calls


def test_a_failed_environment_is_made_again_and_a_sound_one_is_kept(made, monkeypatch):
    with monkeypatch.context() as failing, pytest.raises(SystemExit):
        failing.setattr(run, "run", lambda *_, **__: sys.exit(1))
        run.install("none.txt")
    for _ in range(2):
        run.install("none.txt")
    assert len(made) == 2


def test_an_environment_from_another_machine_is_made_again(made):
    run.install("none.txt")
    run.PYTHON.unlink()
    run.PYTHON.symlink_to(Path("/no/such/python"))
    run.install("none.txt")
    assert len(made) == 2
    assert run.PYTHON.exists()
