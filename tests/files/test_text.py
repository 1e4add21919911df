import pytest

from saras.files import InputError, read_text, write_text

TEXT = "a: é\nb: 2\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(tmp_path, encoding, line_end):
    (tmp_path / "f").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "f") == TEXT


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"abc\0def", "is not a text file"),
        (b"\xff\xfea\0b", "is damaged utf-16"),
        (b"x" * 11, "larger than the limit of 10 bytes"),
    ],
)
def test_refusals(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "f", max_bytes=10)


def test_a_windows_comment_does_not_garble_the_utf_8_around_it(tmp_path):
    (tmp_path / "f").write_bytes(TEXT.encode() + "# à".encode("cp1252"))
    assert read_text(tmp_path / "f") == TEXT + "# à"


@pytest.mark.parametrize(
    ("word", "encoding"), [("Патруль", "cp1251"), ("巡逻任务", "gbk"), ("巡回ロボット", "cp932")]
)
def test_another_code_page_is_refused_except_in_a_comment(tmp_path, word, encoding):
    (tmp_path / "f").write_bytes(f"a: 1 # {word}\nname: {word}".encode(encoding))
    with pytest.raises(InputError, match=r"f:2: .*save the file as UTF-8"):
        read_text(tmp_path / "f")


def test_a_western_word_may_have_many_accents(tmp_path):
    (tmp_path / "f").write_bytes("name: päivämäärä".encode("cp1252"))
    assert read_text(tmp_path / "f") == "name: päivämäärä"


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    write_text(tmp_path / "new" / "patrol.yaml", TEXT)
    with pytest.raises(InputError, match=r"no such file; did you mean 'patrol\.yaml'"):
        read_text(tmp_path / "new" / "patorl.yaml")


def test_a_folder_can_be_neither_read_nor_written(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_text(tmp_path)
    with pytest.raises(InputError, match="cannot be written"):
        write_text(tmp_path, TEXT)
