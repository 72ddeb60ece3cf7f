import pytest

from support.stage import Stage


def draws(variable, seed=0, count=300):
    stage = Stage(f"/ITL seed {seed}; ~ watch GO (out/drawn {variable})")
    for _ in range(count):
        stage.run("~ event GO")
    return [cue.split()[1] for cue in stage.heard()]


def test_integers_include_both_ends_and_floats_fill_the_range():
    assert set(draws("$random[-1,2]")) == {"-1", "0", "1", "2"}
    floats = list(map(float, draws("$random[1,2.]")))
    assert 1 <= min(floats) < 1.05 < 1.95 < max(floats) < 2


def test_a_choice_keeps_its_type():
    assert set(draws("'$choose[red, 3, 0.5]'")) == {"red", "3", "0.5"}


def test_a_seed_gives_the_same_draws_in_every_release():
    assert draws("$random[0,99]", seed=1, count=4) == ["13", "84", "76", "25"]
    assert Stage("/ITL seed 5").ask("/ITL get seed") == ["/ITL seed 5"]


def test_a_scripts_own_variable_of_that_name_still_wins():
    assert Stage("random = 0.5; ~/a set rect $random 1").get("a", "width") == 0.5


@pytest.mark.parametrize(
    "variable", ["$random[3,1]", "$random[a,b]", "$random[1]", "$choose[]", "$choose[1,,2]"]
)
def test_a_bad_draw_is_named(variable):
    [error] = Stage(f"~ watch GO (~ x {variable})").attempt("~ event GO")
    assert variable in error
