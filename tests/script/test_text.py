from pyscore.notation.gmn.source import Source
from pyscore.script import LineIndex


def test_lines_and_columns_count_from_one_up_to_the_end_of_the_text():
    index = LineIndex("a\r\nb\rc\n")
    places = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (2, 3), (2, 4), (3, 1)]
    assert [index.line_and_column(offset) for offset in range(8)] == places


def test_guido_also_ends_a_line_at_a_lone_carriage_return():
    assert Source("a\r\nb\rc\n").error("", 5).remark[1:] == (3, 1)
