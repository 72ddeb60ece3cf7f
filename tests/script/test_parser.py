import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyscore.script import (
    Destination,
    Message,
    MessageList,
    ScriptError,
    decode_text,
    flatten,
    gather_messages,
    parse,
    write_message,
)


def read(text):
    return [str(statement) for statement in parse(text, "f")]


@pytest.mark.parametrize(
    ("written", "values"),
    [
        ("1 -2 +3 0.5 1. .25 1e3", [1, -2, 3, 0.5, 1.0, 0.25, 1000.0]),
        (
            "word a/b.png 1-vers-2.inscore 0xff00ff 1/4",
            ["word", "a/b.png", "1-vers-2.inscore", "0xff00ff", "1/4"],
        ),
        (r""" "a;b # c" 'it\'s' "\clef<\"g\">" """, ["a;b # c", "it's", '\\clef<"g">']),
        ('"two\nlines"', ["two\nlines"]),
        ("get * date%f watch+ {a,b}*", ["get", "*", "date%f", "watch+", "{a,b}*"]),
        ("1 + 2 * 3", [7]),
        ("(1 + 2) * 3", [9]),
        ("5 - 1 5 -1", [4, 5, -1]),
        ("10 - 2 - 3", [5]),
        ("(7 / 2) (-7 / 2) (7. / 2) (7 % 4) (-7 % 4) 1./4", [3, -3, 3.5, 3, -3, 0.25]),
        ("$n+1 $n*2 $n/2 -$n -($n + 1)", [7, 12, 3, -6, -7]),
        ("$grey - 50", [150, 150, 50]),
        ("$grey + (1 2 3) 9", [201, 202, 103, 9]),
        ('"bar " + $n', ["bar 6"]),
        ("$1 $self $x[0,100] $date%f", ["$1", "$self", "$x[0,100]", "$date%f"]),
        ("($n > 5 ? big : small) ($n<=5 ? 1 : 2 3) (!$n ? 1 : 0) ($n ? 'a:b' : c)", ["big", 2, 3, 0, "a:b"]),
        ("($n == 6 ? ($n != 6 ? 1 : 2) : 3) + 1", [3]),
        (
            "($grey == 200 200 100 ? yes : no) (Linux == MacOS ? yes : no) ($grey > 1 ? yes : no)",
            ["yes", "no", "no"],
        ),
        ("(0 ? 1 / 0 : 2) (1 ? 3 : $n++ $unknown) $n", [2, 3, 6]),
        ("@min($grey 150) @max(1 2.5 3) -@max(1 2) 2 * @min(4 5) @max(a b)", [100, 3.0, -2, 8, "b"]),
        ("$n++ $n ++$n $n-- --$n", [6, 7, 8, 8, 6]),
        ("0.9sw -1sh 1<2 0:01:00 'a' + @char(92)", ["0.9sw", "-1sh", "1<2", "0:01:00", "a\\"]),
        (
            "expr(seq [a b] (head &x '[c)]')) expr(par ~a $n)",
            ["expr(seq [a b] (head &x '[c)]'))", "expr(par ~a 6)"],
        ),
        ("1 (* a (* nested *) ; comment *) 2 # more\n 3", [1, 2, 3]),
    ],
)
def test_arguments(written, values):
    [message] = parse(f"n = 6; grey=200 200 100; /a {written};")
    assert [(type(value), value) for value in message.args] == [(type(value), value) for value in values]


def test_a_variable_has_the_value_that_it_had_when_it_was_read():
    assert read("t = 1; /a $t; t = $t + 1; /a $t;") == ["/a 1", "/a 2"]


def test_message_lists_nest_and_can_be_stored():
    script = "stop = (/a x 0, /b x 0); /c watch GO(/d watch 4 $stop : $stop, host:80/e 1,);"
    assert read(script) == ["/c watch GO (/d watch 4 (/a x 0, /b x 0), /a x 0, /b x 0, host:80/e 1)"]


@pytest.mark.parametrize("host", ["stage-left.local", "10.0.0.2", '"10.0.0.2"'])
def test_another_host(host):
    assert list(parse(f"{host}:9000/cue 1;")) == [Message("/cue", (1,), Destination(host.strip('"'), 9000))]


def test_end_marker():
    assert read("/a 1;\n__END__\n/b 'never closed") == ["/a 1"]


def test_the_form_of_2010_has_one_message_a_line():
    script = (
        '# a; comment\n/a set txt "x; y"\n\nn = 2\n/b watch GO (\n/c x $n,\n/c y 1)\n/d -1 # end\n__END__\n;'
    )
    assert read(script) == ['/a set txt "x; y"', "/b watch GO (/c x 2, /c y 1)", "/d -1"]


def test_with_semicolons_a_message_may_span_lines():
    assert read("/a watch GO\n/ITL/b x\n1;\n/c 2") == ["/a watch GO /ITL/b x 1", "/c 2"]


@pytest.mark.parametrize(
    ("statement", "error"),
    [
        ("/a $nothing;", "f:2:4: unknown variable $nothing"),
        ("/a x 0,5;", "f:2:7: a comma only separates messages in brackets; write decimals with a point"),
        ("/a (1 / 0);", "f:2:7: division by zero"),
        ("/a (1 2) + (1 2 3);", "f:2:10: '+' cannot pair a list of 2 with a list of 3"),
        ("/a 'b' * 2;", "f:2:8: '*' needs numbers, not the text 'b'"),
        ("/a watch GO (/b x 1;", "f:2:13: this '(' has no closing ')'"),
        ("/a 1);", "f:2:5: unexpected ')'"),
        ("/a 'open;", "f:2:4: this string has no closing quote"),
        ("/a \u201cb\u201d;", "f:2:4: curly quotes do not make a string; use \" or '"),
        ("/a 1e99;", "f:2:4: this number is too large"),
        ("a 1;", "f:2:1: expected an address such as /ITL/scene/name, not 'a'"),
        ("h:70000/a;", "f:2:1: port 70000 is not between 1 and 65535"),
        ("v = ;", "f:2:1: v has no value"),
        ("/a set txt b", "f:2:13: a ';' is missing here"),
        ("<?lua f(); g(); ?>", "f:2:1: only <?javascript sections are supported"),
        ("/a 1 < 2 ? 3 : 4;", "f:2:6: a conditional is written (test ? this : that)"),
        ("/a (1 ? 3);", "f:2:10: ':' is expected, as in (test ? this : that)"),
        ("/a (1 < a ? 3 : 4);", "f:2:7: only numbers can be compared with numbers, and texts with texts"),
        ("/a @max();", "f:2:4: a value is missing"),
        ("/a $OSid;", "f:2:4: unknown variable $OSid; did you mean $OSId?"),
        ("/a $(/b x 1);", "f:2:4: $(...) holds a get to this score, as in $(/ITL get version)"),
        ("/a set gmn expr(seq a (head b c);", "f:2:12: this expression has no closing ')'"),
        ("/a watch GO (/b x 0,5);", "f:2:20: this looks like a decimal comma; write decimals with a point"),
        ("/a (0,5 * 2);", "f:2:6: a comma only separates messages in brackets; write decimals with a point"),
        (
            "/a 'b\u2019;",
            "f:2:4: this string has no closing quote; curly quotes do not make a string; use \" or '",
        ),
        (f"/a {'(' * 500};", "f:2:36: brackets nest more than 32 deep"),
    ],
)
def test_an_error_names_its_place_and_costs_one_statement(statement, error):
    assert read(f"/ITL/before;\n{statement}\n/ITL/after;") == ["/ITL/before", error, "/ITL/after"]


def test_a_variable_cannot_double_without_end():
    assert "more than 100000 arguments" in read("v = 1;" + "v = $v $v;" * 40)[0]


def test_lists_cannot_swell_or_deepen_through_variables():
    assert "too large" in read("v = (/a);" + "v = (/a watch X $v, /a watch Y $v);" * 25)[0]
    assert "deep" in read("v = (/a);" + "v = (/a watch X $v);" * 2000)[0]


def test_texts_cannot_swell_through_lists():
    assert (
        "too long"
        in read("t = abcd;" + "t = $t + $t;" * 18 + "v = 1;" + "v = $v $v;" * 16 + "v = $v + $t;")[0]
    )


def test_with_no_score_at_hand_javascript_becomes_a_message_for_one():
    assert list(parse("<?javascript f(); ?>")) == [Message("/ITL", ("read", "<?javascript f(); ?>"))]


ATOMS = st.one_of(
    st.integers(-(2**63), 2**63),
    st.floats(-3e38, 3e38),
    st.text(st.sampled_from("\\\"'\r\n\0;#$(*é\ud800 a")),
    st.sampled_from(["expr", "__END__", "watch+", "<?", "e1", "$x", "1", "/ITL"]),
)
ARGUMENTS = st.recursive(
    ATOMS,
    lambda inner: st.lists(
        st.builds(
            Message, st.sampled_from(["/ITL/a", "./b", "/$self/*"]), st.lists(inner, max_size=3).map(tuple)
        ),
        min_size=1,
        max_size=3,
    ).map(lambda messages: MessageList(tuple(messages))),
)


@given(st.lists(ARGUMENTS, max_size=5))
def test_what_is_written_reads_back_the_same(args):
    message = Message("/a", tuple(args))
    [found] = parse(decode_text(f"{write_message(message)};".encode()).text)
    assert repr(flatten(found.args)) == repr(flatten(args))
    assert found == message


def test_a_list_survives_being_flattened_for_osc():
    [message] = parse("/a (/b watch GO (/c 1, h:1/d 'x y'), /e 0.5);")
    assert gather_messages(flatten(message.args)) == list(message.args[0].messages)


@given(
    st.lists(st.sampled_from([*"/()*,;:'\"$=+-%#{}\n ", "/a ", "v", "$v", "1", ".5", "v=", "__END__", "<?"]))
)
def test_any_text_gives_messages_or_located_errors(pieces):
    text = "".join(pieces)
    for statement in parse(text):
        assert isinstance(statement, Message | ScriptError)
        assert 1 <= statement.where.line <= text.count("\n") + 1


@given(
    st.lists(
        st.sampled_from(["x", "e", "e1", "expr", "1", "-1", "0.5", "-02.50", "1.", "1e3", "-", "a_b"]),
        max_size=5,
    )
)
def test_a_plain_statement_reads_the_same_as_one_that_a_tab_keeps_from_the_quick_way(words):
    def read(end):
        return [repr(each) for each in parse(f"/ITL/scene/a {' '.join(words)} {end}")]

    assert read(" ;") == read("\t;")
