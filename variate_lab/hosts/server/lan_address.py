"""The address at which the rest of the room can reach this machine."""

import socket
from ipaddress import ip_address

import psutil

_EVERYWHERE = ("", "0.0.0.0", "::")
# Adapters of containers, virtual machines and tunnels, which other devices can't reach.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vmware", "vbox", "virtualbox", "bridge")
_TUNNELS = ("tun", "utun", "tap", "wg", "tailscale", "zt")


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
