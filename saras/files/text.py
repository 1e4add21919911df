"""Text files, however an editor saved them."""

import codecs
import re
import unicodedata
from pathlib import Path

from saras.files.errors import InputError, did_you_mean

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_COMMENT = re.compile("(#|<!--).*")
_DOS_END_OF_FILE = "\x1a"


def read_text(path: Path | str, max_bytes: int | None = None) -> str:
    """The file's text, with "\\n" line ends and no byte-order mark.

    UTF-8, UTF-16 and UTF-32 are recognised; bytes that are not UTF-8 are taken as Windows-1252.
    """
    try:
        with Path(path).open("rb") as file:
            data = file.read(-1 if max_bytes is None else max_bytes + 1)
    except FileNotFoundError:
        neighbours = (file.name for file in Path(path).parent.glob("*"))
        raise InputError(f"no such file{did_you_mean(Path(path).name, neighbours)}", path) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}", path) from None
    if max_bytes is not None and len(data) > max_bytes:
        raise InputError(f"is larger than the limit of {max_bytes:,} bytes", path)
    try:
        text = _decode(data, path)
    except UnicodeDecodeError as error:
        raise InputError(f"is damaged {error.encoding} text: {error.reason}", path) from None
    if "\0" in text:
        raise InputError("is not a text file: it holds a NUL byte", path)
    text = re.sub(r"\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE))
    return unicodedata.normalize("NFC", text)


def _decode(data: bytes, path: Path | str) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if len(data) > 1 and data[:2].count(0) == 1:  # UTF-16 with no mark, starting with ASCII
        return data.decode("utf-16-le" if data[0] else "utf-16-be")
    text = data.decode("utf-8", "surrogateescape")
    for number, line in enumerate(text.split("\n") if _STRAY_BYTES.search(text) else (), 1):
        if any(map(_is_of_another_script, _COMMENT.sub("", line).split())):
            cause = "this text is in neither UTF-8 nor Windows-1252; save the file as UTF-8"
            raise InputError(cause, path, number)
    return _STRAY_BYTES.sub(_as_windows_text, text)


def _is_of_another_script(word: str) -> bool:
    """Western words are mostly plain letters. Any other code page would be read as nonsense."""
    strays = sum(map(len, _STRAY_BYTES.findall(word)))
    return strays > max(3, len(re.findall("[A-Za-z]", word)))


def _as_windows_text(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", errors="replace")


def write_text(path: Path | str, text: str) -> None:
    """Write UTF-8, making the folder if need be."""
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", path) from None
