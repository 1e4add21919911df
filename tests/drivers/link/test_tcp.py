import math
import random
import socket
import struct
import time
from contextlib import ExitStack, closing, suppress

import pytest

from saras.drivers.link import tcp
from saras.drivers.link.agent import BlindAgent
from saras.drivers.link.seeker import SeekerLink
from saras.drivers.link.settings import Address, read_key
from saras.drivers.link.wire import Codec, Kind, Message
from saras.drivers.robot import Body
from saras.files import InputError
from saras.geometry import ORIGIN, Pose

KEY = b"0123456789abcdef"


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return Address(*probe.getsockname())


class Wired:
    """The rig, with real sockets in place of its radio. Its clocks are still the test's own."""

    def __init__(self, rig, stack, key=KEY, seeker_key=KEY):
        self.rig, self.address, self._stack, self._key = rig, free_address(), stack, key
        self.client = stack.enter_context(closing(tcp.TcpClient(self.address, seeker_key)))
        rig.link = SeekerLink(self.client, rig.clock, seeker_key)
        self.boot()

    def boot(self):
        rig = self.rig
        self.server = self._stack.enter_context(closing(tcp.TcpServer(self.address, self._key)))
        rig.agent = BlindAgent(rig.cart, self.server, rig.blind_clock, Body(), self._key)

    def until(self, ready):
        for _ in range(10_000):
            self.rig.run(0.1)
            if ready():
                return
            time.sleep(0.002)
        pytest.fail("it never happened")

    def stranger(self):
        return self._stack.enter_context(socket.create_connection(self.address))


@pytest.fixture
def make_wired(rig):
    with ExitStack() as stack:
        yield lambda **keys: Wired(rig, stack, **keys)


@pytest.fixture
def wired(make_wired):
    wired = make_wired()
    wired.until(wired.rig.link.report)
    return wired


def test_after_a_restart_the_seeker_reconnects_and_no_old_route_is_driven(wired, rig):
    rig.send((2.0, 0.0))
    wired.until(lambda: rig.driving)
    boot = rig.link.report().boot
    wired.server.close()
    wired.boot()
    wired.until(lambda: (report := rig.link.report()) and report.boot != boot)
    rig.run(2.0)
    assert not rig.driving
    rig.send((2.0, 0.0))
    wired.until(lambda: rig.driving)


def frame(key, *payload):
    return Codec(key).encode(Message(Kind.ROBOT_GLOBAL_WAYPOINT, 1, 1, 1, 0.0, 0.0, payload))


@pytest.mark.parametrize(
    "data",
    [
        b"GET / HTTP/1.1\r\n\r\n",
        random.Random(0).randbytes(60_000),
        b"SB" * 30_000,
        frame(KEY, 1.0, 0.0, 0.0)[:-9],
        frame(KEY, math.nan, math.inf, 0.0),
        frame(None, 1.0, 0.0, 0.0),
        frame(KEY[::-1], 1.0, 0.0, 0.0),
    ],
    ids=["foreign", "oversized", "only magic", "partial", "not finite", "no key", "another key"],
)
def test_bad_input_neither_moves_the_robot_nor_ends_the_session(wired, rig, data):
    rig.send()
    wired.stranger().sendall(data)
    rig.run(1.0)
    assert (rig.cart.pose, rig.agent.state) == (ORIGIN, "under orders")
    rig.link.follow([Pose(0.2, 0.0)])
    wired.until(lambda: rig.cart.pose.x > 0.19)


def test_idle_and_reset_connections_do_not_crowd_out_the_seeker(wired, rig):
    rig.send((3.0, 0.0))
    for number in range(4 * tcp.MAX_CONNECTIONS):
        stranger = wired.stranger()
        if number % 3 == 0:
            with suppress(OSError):
                stranger.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            stranger.close()
        rig.run(0.1)
    assert rig.driving


def test_peers_that_echo_its_statuses_do_not_keep_the_seeker_out(make_wired, rig):
    wired = make_wired()
    echoes = [wired.stranger() for _ in range(tcp.MAX_CONNECTIONS)]
    rig.run(0.2, seeker=False)
    for echo in echoes:
        echo.sendall(echo.recv(4096))
    rig.run(0.2, seeker=False)
    newcomer = wired.stranger()
    rig.run(0.2, seeker=False)
    assert newcomer.recv(2) == b"SB"


@pytest.mark.parametrize("seeker_key", [None, KEY[::-1]])
def test_a_seeker_with_the_wrong_key_is_told_so(make_wired, rig, seeker_key):
    wired = make_wired(seeker_key=seeker_key)
    wired.until(lambda: "same key" in (wired.client.fault or ""))
    assert rig.agent.state == "waiting for a Seeker"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "192.0.2.1", "blind.example"])
def test_beyond_loopback_a_key_is_needed_before_any_socket_is_made(host, monkeypatch):
    monkeypatch.delattr(tcp, "socket")
    for end in (tcp.TcpServer, tcp.TcpClient):
        with pytest.raises(InputError, match="is not on loopback, so the link needs a shared key"):
            end(Address(host, 7487), None)


def test_a_port_in_use_is_bad_input(wired):
    with pytest.raises(InputError, match=f"cannot listen on {wired.address}: "):
        tcp.TcpServer(wired.address, None)


def test_a_key_is_the_same_however_its_file_was_saved(tmp_path, monkeypatch):
    (tmp_path / "key").write_bytes(f"{KEY.decode()}\r\n".encode("utf-16"))
    assert read_key(tmp_path / "key") == KEY
    monkeypatch.setenv("SARAS_LINK_KEY", "short")
    with pytest.raises(InputError, match="has 5 characters and needs at least 16"):
        read_key(None)
