"""Messages. Each is a JSON object whose fields stand until the topic's next gives them anew.

So a topic's state at any time is the shallow merge of its messages up to then, and nothing is
sent that has not changed.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pydantic_core import PydanticSerializationError, to_json

Body = dict[str, Any]


class Message(NamedTuple):
    time: float  # on the mission's clock
    topic: str
    text: str

    @classmethod
    def of(cls, time: float, topic: str, body: Body) -> "Message":
        try:
            return cls(time, topic, to_json(body, inf_nan_mode="null").decode())
        except PydanticSerializationError:  # such as a file's name that is not UTF-8
            return cls(time, topic, json.dumps(body))

    def line(self) -> str:
        """As the page reads it."""
        return f"[{self.time:.3f},{json.dumps(self.topic)},{self.text}]"


class Topics:
    """The topics under one prefix, with a memory of what each said last."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._last: dict[str, Any] = {}

    def is_news(self, name: str, value: object) -> bool:
        """Whether this differs from the value last offered under that name."""
        if name in self._last and self._last[name] == value:
            return False
        self._last[name] = value
        return True

    def message(self, time: float, name: str, body: Body) -> Message:
        return Message.of(time, f"{self._prefix}/{name}", body)

    def patch(self, time: float, name: str, fields: Mapping[str, Any]) -> Iterator[Message]:
        """A message with those of the fields that have changed, if any have."""
        known = self._last.setdefault(name, {})
        if news := {k: value for k, value in fields.items() if k not in known or known[k] != value}:
            known.update(news)
            yield self.message(time, name, news)
