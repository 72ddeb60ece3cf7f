"""The cases in figures 3, 5 and 6 of the paper on INScore's time model."""

from fractions import Fraction as F

from support.stage import Stage


def test_figure_3_a_user_event_hands_its_arguments_on_at_its_own_instant():
    stage = Stage("""
        ~/obj set rect 1 1; ~/t1 set txt old; ~/t2 set txt old;
        ~/obj watch MYEVENT (~/t1 set txt $1, ~/t2 set txt $2);
        ~/t? watch newData (out/changed $name);
        ~/obj watch timeEnter 1 3 1 1 (~/obj event MYEVENT "for the first" "for the second");
        ~/obj tempo 70""")
    stage.advance(F(8, 7) - F(1, 10**12))
    assert stage.get("t1", "text") == "old"
    stage.advance(5)
    assert stage.cues == [(F(8, 7), "changed t1"), (F(8, 7), "changed t2")]
    assert [stage.get(name, "text") for name in ("t1", "t2")] == ["for the first", "for the second"]


# At tempo 120 a whole note lasts 2 s. No binary float holds any of these lengths.
RELAY = """
    t2 = "1/3"; d1 = "5/7"; d2 = "9/11"; d3 = "4/13"; alpha = 40;
    ~/o1 set rect 1 1; ~/o2 set rect 1 1; ~/o3 set rect 1 1; ~/o* alpha $alpha;

    ~/o1 watch timeLeave 0 $t2 (~/o2 event START);
    ~/o1 watch timeLeave 0 $d1 (~/o1 event STOP);
    ~/o2 watch timeLeave 0 $d2 (~/o2 event STOP, ~/o3 event START);
    ~/o3 watch timeLeave 0 $d3 (~/o3 event STOP, ~/o1 event START);

    ~/o* watch STOP (~/$self tempo 0, ~/$self alpha $alpha);
    ~/o* watch START (~/$self tempo 120, ~/$self alpha 255, ~/$self date 0);

    ~/o* watch+ START (out/start $name);
    ~/o* watch+ STOP (out/stop $name);
    ~/o1 event START
"""
O2_STARTS, O1_STOPS = 2 * F(1, 3), 2 * F(5, 7)
O3_STARTS = O2_STARTS + 2 * F(9, 11)
LAP = O3_STARTS + 2 * F(4, 13)


def test_figures_5_and_6_three_objects_start_each_other_with_no_drift_in_10000_laps():
    lap = [
        (O2_STARTS, "start o2"),
        (O1_STOPS, "stop o1"),
        (O3_STARTS, "stop o2"),
        (O3_STARTS, "start o3"),
        (LAP, "stop o3"),
        (LAP, "start o1"),
    ]
    stage = Stage(RELAY).advance(10_000 * LAP)
    assert stage.errors == []
    assert stage.cues == [(0, "start o1")] + [(n * LAP + at, cue) for n in range(10_000) for at, cue in lap]


def test_figure_6_start_and_stop_show_who_is_running():
    stage = Stage(RELAY)

    def state(seconds):
        stage.advance(seconds)
        return [(stage.get(name, "tempo"), stage.get(name, "alpha")) for name in ("o1", "o2", "o3")]

    running, resting = (120, 255), (0, 40)
    assert state(0) == [running, resting, resting]
    assert state(O2_STARTS) == [running, running, resting]
    assert state(O1_STOPS) == [resting, running, resting]
    assert state(O3_STARTS) == [resting, resting, running]
    assert [stage.get(name, "date") for name in ("o1", "o2", "o3")] == [(5, 7), (9, 11), (0, 1)]
    assert state(LAP) == [running, resting, resting]
