import pytest

from support.stage import Stage


@pytest.fixture
def stage():
    return Stage("~/m set rect 1 1; ~/n set rect 1 1; ~/s set rect 1 1")


@pytest.mark.parametrize(
    ("script", "links"),
    [
        ("~/sync s m syncOver relative", ["s m"]),
        ("~/sync s m absolute hv syncTop", ["s m syncTop hv absolute"]),
        ("~/sync s m h v", ["s m hv"]),
        ("~/sync s m; ~/sync s m v", ["s m v"]),
        ("~/sync s [mn]", ["s m", "s n"]),
        ("~/sync * m", ["n m", "s m"]),
        ("~/sync s [mn]; ~/sync s m del", ["s n"]),
        ("~/sync s [mn]; ~/sync s", []),
        ("~/sync s [mn]; ~/m del; ~/m set layer", ["s n"]),
        ("~/sync s m; ~/s del; ~/m del", []),
    ],
)
def test_links(stage, script, links):
    assert stage.run(script).ask("~/sync get") == [f"~/sync {link}" for link in links]


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("m s", "in a loop"),
        ("m m", "in a loop"),
        ("* *", "in a loop"),
        ("s x", "no object x"),
        ("s m up", "'up'"),
    ],
)
def test_a_refused_link_changes_nothing(stage, message, cause):
    stage.run("~/sync s n; ~/sync n m")
    assert cause in stage.attempt(f"~/sync {message}")[0]
    assert stage.ask("~/sync get") == ["~/sync n m", "~/sync s n"]
