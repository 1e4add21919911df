import io

import numpy as np
import pytest
from mcap.records import Message
from mcap.writer import CompressionType, Writer

from saras.drivers.logs.mcap_records import read_records

PAYLOADS = [np.random.default_rng(seed).bytes(4000) for seed in range(100)]


def written(compression):
    file = io.BytesIO()
    writer = Writer(file, compression=compression)
    writer.start()
    channel = writer.register_channel("/scan", "cdr", writer.register_schema("kind", "", b""))
    for payload in PAYLOADS:
        writer.add_message(channel, 0, payload, 0)
    writer.finish()
    return file.getvalue()


def read_into(payloads, content):
    for record in read_records(io.BytesIO(content)):
        if isinstance(record, Message):
            payloads.append(record.data)


@pytest.mark.parametrize("compression", CompressionType)
def test_most_of_a_cut_chunk_is_saved(compression):
    content, whole, cut = written(compression), [], []
    read_into(whole, content)
    with pytest.raises(EOFError):
        read_into(cut, content[:300_000])
    assert whole == PAYLOADS
    assert len(cut) > 60
    assert cut == PAYLOADS[: len(cut)]


def test_a_damaged_chunk_is_not_believed():
    content = bytearray(written(CompressionType.NONE))
    content[5000] ^= 1
    with pytest.raises(ValueError, match="checksum"):
        read_into([], content)
