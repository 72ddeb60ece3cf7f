from dataclasses import replace

import pytest

from pyscore.features.scripting.javascript import JavaScript, javascript_of
from pyscore.scene import Origin
from pyscore.service.workers.javascript import JavaScriptProcess
from support.stage import Stage

REMOTE = Origin("192.0.2.7", confined=True)


@pytest.fixture
def stage():
    return Stage("~/a set txt none")


def test_the_value_of_a_section_is_a_script_that_shares_its_variables(stage):
    script = """n = 3; grey = 9 9 9;
        <?javascript function row(i) { return `~/r${i} set rect 1 1; ~/r${i} color ${grey.join(" ")};` } ?>
        <?javascript Array.from({length: n}, (_, i) => row(i)).join("") + "made = 7;" ?>
        ~/r2 x $made; ~/javascript run 'row(' 5 ')'"""
    assert stage.read(script) == []
    assert list(stage.score.find("/ITL/scene").children) == ["a", "r0", "r1", "r2", "r5"]
    assert (stage.get("r2", "x"), stage.get("r5", "color")) == (7, (9, 9, 9, 255))


@pytest.mark.parametrize(
    ("code", "sent"),
    [
        ("6 * 7", "v 42"),
        ("[1, 0.5, 'a b']", 'v 1 0.5 "a b"'),
        ("'255 0 0.5'", "v 255 0 0.5"),
        ("`it's; $(text)`", 'v "it\'s; $(text)"'),
        ("osid() + osname()", 'v "3Linux"'),
        ("undefined", "v"),
    ],
)
def test_a_section_as_an_argument(stage, code, sent):
    assert stage.read(f"out/v <?javascript {code} ?>") == []
    assert stage.heard() == [sent]


def test_a_long_script_that_is_built_piece_by_piece(stage):
    assert (
        stage.read("<?javascript let s = ''; for (let i = 0; i < 500; i++) s += `~/r${i} set layer;`; s ?>")
        == []
    )
    assert stage.get("", "count") == 501


def test_what_one_section_declares_is_there_for_the_next_and_may_be_declared_again(stage):
    declaring = (
        "<?javascript const {a, b} = {a: 1, b: 2}; let n = 0; class K { m() { let inner; return ++n } } ?>"
    )
    using = "out/v <?javascript n += 10; [a, b, new K().m(), typeof inner] ?>"
    assert stage.read(f"{declaring} {using}; {using}; {declaring} {using}") == []
    assert stage.heard() == [f"v 1 2 {count} undefined" for count in (11, 22, 11)]


def test_a_section_in_a_watch_runs_when_the_event_fires(stage):
    stage.read("<?javascript var n = 0 ?> ~/a watch GO <?javascript `out/n ${++n};` ?>")
    stage.read("~/a watch+ GO (out/before, <?javascript print('twice', $1 * 2) ?>)")
    stage.read("~/a watch+ GO (~/javascript run 'post(\"out/d\", ' $date ')'); ~/a date 3 4")
    assert stage.heard() == []
    assert stage.run("~/a event GO 4; ~/a event GO 5").heard() == [
        "n 1",
        "before",
        "d 3 4",
        "n 2",
        "before",
        "d 3 4",
    ]
    assert stage.log == ["javascript: twice 8", "javascript: twice 10"]


def test_a_post_runs_after_the_script_and_one_that_repeats_itself_keeps_the_pace_of_ticks(stage):
    stage.read(
        "<?javascript function go() { post('~/a', 'dx', 1); post('~/javascript', 'run', 'go()') "
        "} go() ?> ~/a x 5"
    )
    assert stage.get("a", "x") == 6
    assert stage.advance("0.1").get("a", "x") == 16


def test_random_numbers_follow_the_seed():
    def drawn(seed):
        stage = Stage(f"/ITL seed {seed}")
        stage.read("out/r <?javascript [Math.random(), Math.random()] ?>")
        return [float(word) for word in stage.heard()[0].split()[1:]]

    first = drawn(1)
    assert first == drawn(1) != drawn(2)
    assert 0 <= min(first) < max(first) < 1


def test_errors_have_their_line_and_cost_one_section(piece):
    script = "~/a set layer;\n<?javascript\n  post('~/a', 'y', 2);\n  missing();\n?>\n"
    script += "<?javascript 'a b;' ?> ~/a x 1;"
    stage = piece({"s.inscore": script})
    thrown, made = stage.attempt("/ITL load s.inscore")
    assert thrown == "piece/s.inscore:4:3: JavaScript: ReferenceError: missing is not defined"
    assert made.startswith("piece/s.inscore:6:13: expected an address")
    assert made.endswith("in the script that this makes: a b;")
    assert (stage.get("a", "x"), stage.get("a", "y")) == (1, 2)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("for (;;) try { for (;;); } catch (e) {}", "it was stopped after 0.2 s"),
        ("readfile('a.txt'); for (;;);", "it was stopped after 0.2 s"),
        ("new ArrayBuffer(1e9)", "it takes over 256 MB of memory"),
        ("var all = []; for (;;) all.push({})", "it takes over 256 MB of memory"),
        ("(function f() { f() })()", "Maximum call stack size exceeded"),
        ("post('~/a', 'x', 0 / 0)", "NaN is not a usable number"),
        ("[1 / 0]", "Infinity is not a usable number"),
        ("post('nowhere', 1)", "a message starts with an address"),
        ("require('fs')", "require is not defined"),
        ("function again() { return '<' + '?javascript again() ?' + '>' } again()", "nest more than 32 deep"),
    ],
)
def test_a_runaway_is_stopped_and_its_context_is_kept(piece, code, cause):
    stage = piece({"a.txt": ""})
    javascript_of.put(stage.score, JavaScript(JavaScriptProcess(0.2 if "stopped" in cause else 20)))
    [error] = stage.read(f"<?javascript var kept = 7; {code} ?> out/on")
    assert cause in error
    assert stage.read("out/v <?javascript kept ?>") == []
    assert stage.heard() == ["on", "v 7"]


def test_after_a_runaway_no_more_runs_at_that_instant(stage):
    javascript_of.put(stage.score, JavaScript(JavaScriptProcess(0.2)))
    stopped, *refused = stage.read("<?javascript for (;;); ?>" * 3)
    assert "it was stopped" in stopped
    assert ["too much in one instant" in error for error in refused] == [True, True]


def test_one_that_the_engine_cannot_stop_is_killed(stage):
    javascript_of.put(stage.score, JavaScript(JavaScriptProcess(0.2)))
    [error] = stage.read("<?javascript new Array(2 ** 32 - 1).join('') ?>")
    assert "and has lost its variables and functions" in error
    assert stage.read("out/v <?javascript 1 + 1 ?>") == []
    assert stage.heard() == ["v 2"]


@pytest.mark.parametrize(
    "code",
    [
        "readfile('../secret.txt')",
        "readfile('link.txt')",
        "'~/a set txtf ../secret.txt;'",
        "post('~/a', 'set', 'txtf', '../secret.txt')",
        "'/ITL rootPath ..;'",
        "'~/a set layer; ~/a watch GO (~/a set txtf ../secret.txt); ~/a event GO;'",
        "'~ save ../out.inscore;'",
    ],
)
def test_it_reaches_nothing_beyond_the_folder_of_the_piece(piece, tmp_path, code):
    stage = piece({"lib/f.js": "function f() { return 'out/ok;' }".replace("out/", "h:1/")})
    (tmp_path / "secret.txt").write_text("secret")
    (tmp_path / "piece/link.txt").symlink_to(tmp_path / "secret.txt")
    [error] = stage.read(f"<?javascript {code} ?> <?javascript eval(readfile('lib/f.js')); f() ?>")
    assert "JavaScript may" in error
    assert stage.heard() == ["ok"]


def test_a_script_from_elsewhere_opens_its_own_folder_until_another_machine_has_run_code(piece, tmp_path):
    stage = piece()
    (tmp_path / "other").mkdir()
    (tmp_path / "other/word.txt").write_text("far")
    local = replace(Origin(), folders=(tmp_path / "other",))
    reading = "~/javascript run 'print(readfile(\"word.txt\"))'"
    assert (stage.attempt(reading, local), stage.log) == ([], ["javascript: far"])
    assert stage.attempt("~/javascript run 1", REMOTE) == []
    assert "cannot find word.txt" in stage.attempt(reading, local)[0]
