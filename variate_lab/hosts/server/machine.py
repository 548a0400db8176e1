"""What the server sees to on its machine: a port, an address, files, memory and a browser."""

import ctypes
import errno
import os
import platform
import socket
import sys
import webbrowser
from contextlib import suppress
from ipaddress import ip_address
from threading import Thread

import psutil

FIRST_PORT, _PORTS_TRIED = 8501, 100
_OPENED_AS_LOCALHOST = ("", "0.0.0.0", "::", "localhost")
_ANSWER_SECONDS = 0.1  # Windows takes two seconds to refuse a connection
_OPEN_FILES = 10_240  # the most that macOS gives; it starts a program with 256
_M_ARENA_MAX = -8  # from glibc's malloc.h
_EVERYWHERE = ("", "0.0.0.0", "::")
# Adapters of containers, virtual machines and tunnels, which other devices can't reach.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vmware", "vbox", "virtualbox", "bridge")
_TUNNELS = ("tun", "utun", "tap", "wg", "tailscale", "zt")


def _is_free(host: str, port: int) -> bool:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        if error.errno in (errno.EADDRINUSE, errno.EACCES):
            return False
        sys.exit(f"This machine can't listen at {host}. Give --host its own address, or 0.0.0.0.")
    return host not in _OPENED_AS_LOCALHOST or not _localhost_answers(port)


def _localhost_answers(port: int) -> bool:
    """A port that can be bound may still lead the browser to another server.

    macOS and Windows let 0.0.0.0 bind beside 127.0.0.1, and any system lets that bind beside ::1.
    """
    for address in ("127.0.0.1", "::1"):
        with suppress(OSError), socket.create_connection((address, port), _ANSWER_SECONDS):
            return True
    return False


def choose_port(host: str, wanted: int | None) -> int:
    """The wanted port, or the first free one. If there is none, the command ends with advice."""
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + _PORTS_TRIED):
        if _is_free(host, port):
            return port
    port = wanted or FIRST_PORT
    sys.exit(
        f"Port {port} is in use, or reserved. If Variate Lab is running already, open "
        f"http://localhost:{port}. Otherwise give --port another number, or leave it out."
    )


def allow_many_files() -> None:
    """Each visitor holds several connections, and each counts as an open file."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
        if 0 <= soft < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def has_a_screen() -> bool:
    """On Linux without one, `webbrowser` would start a text browser in the terminal."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in names)


def open_browser(host: str, port: int, base: str) -> None:
    """Streamlit opens none for an `st.App`. In a thread, since some browsers don't return."""
    host = "localhost" if host in _OPENED_AS_LOCALHOST else f"[{host}]" if ":" in host else host
    address = f"http://{host}:{port}/{base.strip('/')}"
    Thread(target=webbrowser.open, args=[address], daemon=True).start()


def share_one_heap() -> None:
    """Call this before many threads have started. It leaves a host's own MALLOC_ARENA_MAX alone.

    glibc gives threads heaps of their own, and each stays as large as it ever was. Streamlit runs
    every page in a new thread, so the process would grow by about 10 MB with each class.
    """
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def network_address() -> str | None:
    """This machine's address on its network, read from its adapters: nothing is sent."""
    states = psutil.net_if_stats()
    found = [
        (name.lower().startswith(_VIRTUAL + _TUNNELS), entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and name in states and states[name].isup
        if not (ip_address(entry.address).is_loopback or ip_address(entry.address).is_link_local)
    ]
    return min(found, key=lambda pair: pair[0])[1] if found else None


def shared_host(listening_on: str | None) -> str | None:
    """The host to put in a link for other devices, or None if the server isn't shared."""
    host = listening_on or ""
    if host in _EVERYWHERE:
        return network_address()
    try:
        address = ip_address(host)
    except ValueError:
        return None if host == "localhost" or host.startswith("unix://") else host
    if address.is_loopback:
        return None
    return f"[{host}]" if address.version == 6 else host
