import pytest

from pyscore.script import UnreadableText, decode_text

TEXT = "/a 1;\n/a set txt 'zébrure à Noël';\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_in_any_form(encoding, line_end):
    assert decode_text(TEXT.replace("\n", line_end).encode(encoding))[:2] == (TEXT, "")


@pytest.mark.parametrize(("encoding", "name"), [("latin-1", "Latin-1"), ("mac_roman", "Mac Roman")])
def test_a_code_page_is_a_guess_and_says_so(encoding, name):
    text, warning, line = decode_text(TEXT.encode(encoding))
    assert (text, line) == (TEXT, 2)
    assert name in warning


def test_a_stray_byte_does_not_spoil_the_other_accents():
    text, warning, line = decode_text(TEXT.encode() + b"# \xff")
    assert (text, line) == (TEXT + "# \ufffd", 3)
    assert "stray" in warning


def test_a_binary_file_is_refused():
    with pytest.raises(UnreadableText, match="not a text file"):
        decode_text(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
