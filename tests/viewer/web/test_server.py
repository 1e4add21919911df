import json
import socket

import pytest

from saras.files import InputError
from saras.viewer.web.address import Address
from saras.viewer.web.feed import Feed
from saras.viewer.web.server import Server

CHATTY = """
@action
def chatter():
    for count in range(400):
        yield f"{count} " * 100
"""


@pytest.fixture
def waiting(mission, live):
    return live(mission("tree: {wait: 5}"))


def test_it_listens_on_loopback_and_prints_its_address(capsys, waiting):
    assert waiting.server.socket.getsockname()[0] == "127.0.0.1"
    waiting.until(lambda: f"#token={waiting.server.token}\n" in capsys.readouterr().out)


def test_it_serves_the_page_and_no_other_file(waiting):
    paths = ("/", "/main.js", "/absent.js", "/../server.py")
    assert [waiting.request("GET", path).status for path in paths] == [200, 200, 404, 404]


@pytest.mark.parametrize("headers", [{"Host": "other.test"}, {"Origin": "http://other.test"}])
def test_another_site_can_neither_watch_nor_command(waiting, headers):
    token = {"Authorization": f"Bearer {waiting.server.token}"}
    assert waiting.request("GET", "/feed", **headers).status == 403
    assert waiting.request("POST", "/control", '{"do": "resume"}', **headers, **token).status == 403
    assert waiting.latest("/controls")["paused"]


@pytest.mark.parametrize("headers", [{}, {"Authorization": "Bearer é"}])
def test_a_command_needs_the_token(waiting, headers):
    assert waiting.request("POST", "/control", '{"do": "resume"}', **headers).status == 403
    assert waiting.latest("/controls")["paused"]


def test_a_mistaken_command_changes_nothing(waiting):
    before = waiting.latest("/controls")
    assert waiting.command("dance") == 400
    assert waiting.command("speed", speed=-1) == 400
    assert waiting.command("breakpoint", member="seeker", node=2, on=True) == 400
    assert waiting.latest("/controls") == before


def test_a_browser_that_stalls_or_vanishes_holds_up_neither_run_nor_others(mission, live):
    crowd = ", ".join(["chatter"] * 100)  # 8 MB of messages, which is more than sockets hold
    run = live(mission(f"tree: {{parallel: [{crowd}]}}", CHATTY))
    stalled, vanished, attentive = (run.request("GET", "/feed") for _ in range(3))
    vanished.close()
    run.command("resume")
    events = [line for line in attentive.read().splitlines() if line.startswith(b"data: ")]
    assert run.result().success
    _, topic, body = json.loads(events[-1].removeprefix(b"data: "))[-1]
    assert (topic, body["outcome"]) == ("/result", "success")
    stalled.close()


def test_a_port_in_use_is_explained(waiting):
    with pytest.raises(InputError, match=r"cannot listen on 127\.0\.0\.1:\d+: .* in use"):
        Server(waiting.server.address, Feed())


@pytest.mark.parametrize(
    ("text", "address"),
    [
        (None, ("127.0.0.1", 0)),
        ("8080", ("127.0.0.1", 8080)),
        ("0.0.0.0", ("0.0.0.0", 0)),
        ("Robot.local:80", ("robot.local", 80)),
        ("[::1]:80", ("::1", 80)),
    ],
)
def test_an_address_may_leave_out_its_host_or_its_port(text, address):
    assert Address.parse(text) == address


@pytest.mark.parametrize(
    ("header", "on_loopback", "everywhere"),
    [
        ("localhost:9000", True, True),
        ("[::1]", True, True),
        ("192.0.2.7:80", False, True),
        (f"{socket.gethostname()}.local", False, True),
        ("localhost.other.test", False, False),
        ("", False, False),
    ],
)
def test_the_names_that_it_answers_to(header, on_loopback, everywhere):
    assert Address().answers_to(header) == on_loopback
    assert Address("0.0.0.0").answers_to(header) == everywhere
