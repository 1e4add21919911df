"""Saras's commands as separate processes, and ways to watch and disturb them."""

import json
import math
import os
import select
import signal
import socket
import subprocess
import sys
import threading
import time

from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data

PATIENCE = 150  # seconds; only a failing test waits so long
TRANSPORTS = "FASTDDS_BUILTIN_TRANSPORTS"


def until(ready, what, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (answer := ready()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return answer


class Command(subprocess.Popen):
    def __init__(self, folder, number, words, variables):
        self.out, self.err = folder / f"{number}.out", folder / f"{number}.err"
        with self.out.open("w") as out, self.err.open("w") as err:
            super().__init__(
                [sys.executable, "-u", "-m", "saras", *map(str, words)],
                cwd=folder,
                env=os.environ | {TRANSPORTS: "DEFAULT"} | variables,
                stdout=out,
                stderr=err,
                start_new_session=True,  # like a terminal of its own, with its own share of CPU
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )

    @property
    def said(self):
        return self.out.read_text() + self.err.read_text()

    def until_it_says(self, text):
        until(lambda: self.poll() is not None or text in self.said, repr(text))
        assert text in self.said
        return self

    def report(self):
        """Its JSON, once it has ended."""
        self.wait(PATIENCE)
        return json.loads(self.out.read_text())


class Cast:
    def __init__(self, folder):
        self.folder, self._commands = folder, []

    def start(self, *words, **variables):
        self._commands.append(Command(self.folder, len(self._commands), words, variables))
        return self._commands[-1]

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def sim(self, robot, world, *options):
        words = "sim", "--robot", robot, "--world", world, "--json", "--truth", "truth.csv"
        return self.start(*words, *options).until_it_says("serving")

    def blind(self, robot, *options):
        """Like a real one, on its own computer, it shares no memory with the others."""
        words = "blind", "--robot", robot, "--namespace", "blind0"
        blind = self.start(*words, *options, **{TRANSPORTS: "UDPv4"})
        return blind.until_it_says("waiting for a Seeker")

    def seeker(self, robot, mission="rescue", *options):
        return self.start("run", mission, "--robot", robot, "--json", *options)

    def close(self):
        for command in self._commands:
            command.kill()
            command.wait()
            print(f"--- saras {' '.join(command.args[4:])}\n{command.said}")


def until_towing(node, seeker):
    """Return when odometry shows the Seeker and the Blind bot both well under way."""
    tracks = {topic: [] for topic in ("/odom", "/blind0/odom")}
    for topic, track in tracks.items():
        node.create_subscription(Odometry, topic, track.append, qos_profile_sensor_data)

    def speed(track):
        ends = [(m.header.stamp, m.pose.pose.position) for m in track[-3:]]
        if len(ends) < 3:
            return 0.0
        (began, start), _, (ended, end) = ends
        seconds = ended.sec - began.sec + (ended.nanosec - began.nanosec) * 1e-9
        return math.hypot(end.x - start.x, end.y - start.y) / seconds

    until(lambda: seeker.poll() is not None or min(map(speed, tracks.values())) > 0.15, "the tow")
    assert seeker.poll() is None, "the mission ended before the tow"


class Relay:
    """Carries one TCP connection to a port until it is cut. Like a radio, it then says nothing."""

    def __init__(self, port, to):
        self._listener, self._to = socket.create_server(("127.0.0.1", port)), to
        self._cut, self._ends = threading.Event(), []
        threading.Thread(target=self._carry, daemon=True).start()

    def cut(self):
        self._cut.set()

    def _carry(self):
        while not self._cut.is_set():
            ends = [self._listener.accept()[0], socket.create_connection(("127.0.0.1", self._to))]
            self._ends += ends  # held open
            for end in ends:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while (ready := select.select(ends, [], [])[0][0]) and not self._cut.is_set():
                if not (data := ready.recv(4096)):
                    break
                ends[ends[0] is ready].sendall(data)
