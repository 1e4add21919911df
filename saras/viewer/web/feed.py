"""The messages that browsers read, each at its own pace."""

import itertools
import json
import threading
from collections import deque
from collections.abc import Sequence

from saras.viewer.report.messages import Body, Message

LIVE_HISTORY = 64 * 2**20  # characters


class Feed:
    """Keeps the latest messages. Older ones are merged by topic, so no state is lost."""

    def __init__(self, room: float = LIVE_HISTORY) -> None:
        self._lock = threading.Lock()
        self._recent: deque[Message] = deque()
        self._merged: dict[str, Body] = {}
        self._room, self._count, self._merged_until = room, 0, 0.0

    def publish(self, messages: Sequence[Message]) -> None:
        with self._lock:
            self._recent.extend(messages)
            self._count += len(messages)
            self._room -= sum(len(message.text) for message in messages)
            while self._room < 0:
                oldest = self._recent.popleft()
                self._room += len(oldest.text)
                self._merged.setdefault(oldest.topic, {}).update(json.loads(oldest.text))
                self._merged_until = oldest.time

    def since(self, count: int) -> tuple[list[Message], int]:
        """What a reader lacks that has had `count` messages, and its new count."""
        with self._lock:
            lacking, time = self._count - count, self._merged_until
            recent = list(itertools.islice(reversed(self._recent), lacking))
            behind = self._merged.items() if lacking > len(recent) else ()
            merged = {topic: dict(body) for topic, body in behind}
        earlier = [Message.of(time, topic, body) for topic, body in merged.items()]
        return earlier + recent[::-1], count + lacking
