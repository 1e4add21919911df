import json

from saras.viewer.report.messages import Message
from saras.viewer.web.feed import Feed


def test_each_reader_goes_on_from_where_it_was():
    feed, messages = Feed(), [Message.of(time, "/clock", {"time": time}) for time in range(5)]
    feed.publish(messages[:2])
    first, count = feed.since(0)
    feed.publish(messages[2:])
    assert (first, feed.since(count), feed.since(5)) == (messages[:2], (messages[2:], 5), ([], 5))


def test_a_late_reader_gets_the_whole_state_though_the_history_is_bounded():
    feed = Feed(room=100)
    feed.publish([Message.of(0, "/run", {"seed": 7})])
    for time in range(1000):
        feed.publish([Message.of(time, "/nodes", {str(time // 400): time})])
    messages, count = feed.since(0)
    state = {}
    for message in messages:
        state.setdefault(message.topic, {}).update(json.loads(message.text))
    assert state == {"/run": {"seed": 7}, "/nodes": {"0": 399, "1": 799, "2": 999}}
    assert len(messages) < 20 and count == 1001
    assert [message.time for message in messages] == sorted(message.time for message in messages)
