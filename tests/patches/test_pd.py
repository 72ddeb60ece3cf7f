"""The objects in real Pd, against real services."""

import json
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

from support.programs import PYSCORE, eventually, freeze, is_alive, pyscore
from support.screen import windows
from support.studio import Studio, patch, probe

BRIDGE = "bridge/__main__.py"


@pytest.fixture(
    params=["pyscore -connect localhost {}", "pyscore.vanilla localhost {}"], ids=["external", "vanilla"]
)
def either(request, studio):
    """The text of an object that is told where the service is."""
    return request.param.format(studio.port)


def joined(studio, *objects, **options):
    pd = studio.pd(probe(*objects, **options))
    for number in range(len(objects)):
        eventually(lambda line=f"status{number}: connected 1": line in pd.program.lines, "a connection")
    return pd


def test_a_patch_finds_a_service_that_starts_later_and_again_when_that_is_killed(studio):
    pd = studio.pd(probe("pyscore", loadbang=r"/ITL/scene/a set rect 1 1 \, /ITL/scene/a color 255 128 0"))
    pd.expect("looking for a service")
    first = studio.serve()
    assert [pd.expect("status0") for _ in range(3)] == [
        "status0: fresh",
        f"status0: service pyscore 127.0.0.1 {studio.port}",
        "status0: connected 1",
    ]
    pd.send("~/a get color")
    assert pd.expect("out0") == "out0: /ITL/scene/a color 255 128 0 255"

    first.process.kill()
    pd.expect("status0: connected 0")
    pd.send("~/a x 0.5")
    studio.serve(port=9000)
    pd.expect("1 waiting messages are dropped")
    pd.expect("status0: fresh")
    pd.expect("status0: service pyscore 127.0.0.1 9000")
    pd.send("~/b set txt back", "~/b get text")
    assert pd.expect("out0") == "out0: /ITL/scene/b text back"
    assert pd.errors == []


def test_of_two_services_an_object_joins_only_the_one_that_it_names(studio):
    for service in [studio.serve("--name=north"), studio.serve("--name=south hall", port=9000)]:
        service.expect("Advertised")
    pd = studio.pd(probe("pyscore", "pyscore south hall"))
    eventually(lambda: r"status1: service south\ hall 127.0.0.1 9000" in pd.program.lines, "the named one")
    eventually(lambda: pd.errors, "a complaint")
    assert pd.errors == [
        "error: pyscore: several services are in sight (north, south hall); choose one, as in [pyscore NAME]"
    ]
    assert not any(line.startswith("status0") for line in pd.program.lines)
    pd.send("find north")
    pd.expect(f"status0: service north 127.0.0.1 {studio.port}")


def test_a_patch_does_not_wander_into_the_piece_next_door(studio):
    ours = studio.serve("--name=ours")
    pd = joined(studio, "pyscore", "pyscore ours")
    theirs = studio.serve("--name=theirs", port=9000)
    pd.send("find theirs", to=1)
    pd.expect("status1: service theirs")
    ours.process.kill()
    pd.expect("status0: connected 0")
    pd.expect("looking for a service")
    studio.serve("--name=ours")
    assert pd.expect("status0: service") == f"status0: service ours 127.0.0.1 {studio.port}"
    theirs.has_printed("A patch joined")
    assert sum("A patch joined" in line for line in theirs.lines) == 1


def test_a_service_that_is_open_to_the_network_is_commanded_from_its_own_machine(start, hosts, installed):
    with Studio(start, hosts[0], installed) as studio:
        studio.serve("--lan")
        studio.pd(probe("pyscore")).expect("status0: service pyscore 127.0.0.1")


def test_a_patch_on_another_machine_needs_allow_and_stays_in_the_folder_of_the_piece(start, hosts, installed):
    stage, laptop = hosts
    Path("piece").mkdir()
    Path("piece/piece.inscore").write_text("/ITL/scene/a set txt inside;")
    Path("secret.inscore").write_text("/ITL/scene/a set txt outside;")
    command = [*stage, *PYSCORE, "serve", "piece/piece.inscore", "--audio=none"]
    with Studio(start, laptop, installed) as studio:
        service = start(*command, "--lan")
        pd = studio.pd(probe("pyscore"))
        pd.expect("refuses this patch: the service was not started with --allow 10.9.0.2")
        service.close()
        start(*command, "--allow=10.9.0.2")
        pd.expect("status0: service pyscore 10.9.0.1 7000")
        pd.send("load secret.inscore", "~/a get text")
        pd.expect("error: pyscore: cannot find secret.inscore")
        assert pd.expect("out0") == "out0: /ITL/scene/a text inside"


def test_atoms_arrive_as_a_script_would_have_them(studio, either):
    studio.serve("--no-advertise", "--record=log.jsonl")
    pd = joined(studio, either)
    pd.send(
        "~/a set txt Zoë's 100% #1 (1f)",
        "~/a color 1 1 0",
        "~/a alpha 1f",
        "~/a x 0.1",
        '~/a fontFamily "Liberation Serif"',
        r'~/a watch GO (~/a y 1f \, patch:/went "two words" 3)',
        r'~/b set gmn [ \\clef<"f"> <<c0/2 g>> ] [ e1/4 f g ]',
        "~/b get duration",
    )
    assert pd.expect("out0") == "out0: /ITL/scene/b duration 3 4"
    logged = [json.loads(line)["args"] for line in Path("log.jsonl").read_text().splitlines()[1:8]]
    assert repr(logged) == repr(
        [
            ["set", "txt", "Zoë's 100% #1 (1f)"],
            ["color", 1, 1, 0],
            ["alpha", 1.0],
            ["x", 0.1],
            ["fontFamily", "Liberation Serif"],
            ["watch", "GO", "(", "/ITL/scene/a", "y", 1.0, ",", "patch:/went", "two words", 3, ")"],
            ["set", "gmn", r'[ \clef<"f"> <<c0/2 g>> ] [ e1/4 f g ]'],
        ]
    )
    pd.send("~/a event GO")
    assert pd.expect("out0") == r"out0: /went two\ words 3"
    assert pd.errors == []


def test_paths_start_beside_the_patch_and_a_recording_replays_from_anywhere(studio, either, tmp_path):
    studio.serve("--no-advertise", "--record=log.jsonl")
    folder = tmp_path / "my piece"
    folder.mkdir()
    (folder / "score.inscore").write_text("/ITL/scene/a set txt loaded;\n/ITL/scene/b x 1;")
    (folder / "words.txt").write_text("beside the patch")
    (folder / "probe.pd").write_text(probe(either))
    pd = studio.pd(folder / "probe.pd")
    pd.expect("connected 1")
    pd.send("load score.inscore", "~/c set txtf words.txt", "~/[ac] get text")
    pd.expect("piece/score.inscore:2:1: incorrect OSC address: /ITL/scene/b")
    assert [pd.expect("out0") for _ in "ac"] == [
        "out0: /ITL/scene/a text loaded",
        r"out0: /ITL/scene/c text beside\ the\ patch",
    ]
    Path("empty.inscore").touch()
    pyscore("render", "empty.inscore", "--input=log.jsonl", "--log=out.jsonl")
    assert [json.loads(line)["args"][1] for line in Path("out.jsonl").read_text().splitlines()] == [
        "loaded",
        "beside the patch",
    ]


def test_cues_go_by_name_and_replies_to_the_object_that_asked(studio, either):
    service = studio.serve("--no-advertise")
    pd = joined(studio, either, either)
    pd.send("name left", "~ get count")
    pd.expect("out0")
    pd.send("name right", to=1)
    pd.send("left:/one 1", "right:/two 2", "nobody:/three", "nobody:/four", "patch:/last", to=1)
    eventually(lambda: sum("/last" in line for line in pd.program.lines) == 2, "the cue for all")
    assert sorted(line for line in pd.program.lines if line.startswith("out")) == [
        "out0: /ITL/scene count 0",
        "out0: /last",
        "out0: /one 1",
        "out1: /last",
        "out1: /two 2",
    ]
    assert pyscore("send", "--port", studio.port, "left:/typed", "a;b", prefix=studio.prefix).returncode == 0
    assert pd.expect("/typed") == r"out0: /typed a\;b"
    service.has_printed("nobody")
    assert [line for line in service.lines if "nobody" in line] == [
        "warning: no patch named nobody is connected, so nobody:/three and its like are dropped"
    ]


def test_the_vanilla_abstraction_carries_on_with_a_service_that_starts_late_and_again(studio):
    pd = studio.pd(probe("pyscore.vanilla"))
    for _ in range(2):
        service = studio.serve("--no-advertise", port=7000)
        assert [pd.expect("status0") for _ in range(2)] == ["status0: fresh", "status0: connected 1"]
        pd.send(f"~/a set txt {'long ' * 300}", "~/a get text", "hello", "~ get count")
        assert pd.expect("out0") == "out0: /ITL/scene count 1"
        service.process.kill()
        pd.expect("status0: connected 0")
    assert sum("is too long for [pyscore.vanilla]" in line for line in pd.program.lines) == 2
    assert sum("pyscore: a message starts with an address" in line for line in pd.program.lines) == 2
    assert pd.errors == []


def test_a_fade_from_a_patch_keeps_its_order_through_a_stall(studio):
    service = studio.serve("--no-advertise")
    pd = joined(studio, f"pyscore -connect localhost {studio.port}")
    pd.send("~/a set rect 1 1", "~/a opacity 0", "~/a get alpha")
    assert pd.expect("out0") == "out0: /ITL/scene/a alpha 0"
    freeze(service.process.pid)
    pd.send("~/a opacity 0.75")
    time.sleep(1.5)
    pd.send("~/a opacity 0.25")
    service.process.send_signal(signal.SIGCONT)
    service.expect("the service stalled")
    pd.send("~/a dopacity 0.25", "~/a get opacity")
    assert pd.expect("out0") == "out0: /ITL/scene/a opacity 0.5"


def test_faults_reach_the_console_with_their_cause_and_the_object_goes_on(studio):
    studio.serve("--no-advertise")
    pd = joined(studio, f"pyscore -connect localhost {studio.port} -loud")
    faults = {
        "~/a x 1": "incorrect OSC address: /ITL/scene/a",
        "~ color 1 2": "3 or 4 values expected, not 2",
        "~/m set gmn [ c z ]": "column 5: 'z' is not the name of a note",
        "load %s%n.inscore": "cannot find %s%n.inscore",
        "42": "'42' is no message",
        "name x": "two or more letters",
        "connect localhost 70000": "connect takes a host and a port",
        "lead soon": "lead takes a number",
        "~ x 1e99": "inf is not a usable number",
        "localhost:0/a": "port 0 is not between",
    }
    for message, cause in faults.items():
        pd.send(message)
        assert pd.expect(cause).startswith("error: pyscore: ")
    pd.send("~ get count")
    pd.expect("out0: /ITL/scene count")
    assert pd.errors[0] == "error: pyscore: there is no option -loud"
    assert len(pd.errors) == 1 + len(faults)


def test_messages_wait_through_a_break_in_the_link(studio):
    studio.serve("--no-advertise")
    pd = joined(studio, f"pyscore -connect localhost {studio.port}")
    pd.send("disconnect", "~/a set txt kept", "~/a get text", "bang", f"connect 127.0.0.1 {studio.port}")
    pd.expect("out0: /ITL/scene/a text kept")
    assert pd.program.lines.count("status0: fresh") == 1


def test_a_burst_arrives_whole_and_in_order(studio):
    studio.serve("--no-advertise")
    boxes = ["obj 0 0 r in0", "obj 0 0 until", "obj 0 0 f", "obj 0 0 + 1", r"msg 0 0 patch:/n \$1"]
    boxes += [f"obj 0 0 pyscore -connect localhost {studio.port}", "obj 0 0 print"]
    cords = ["0 0 1 0", "1 0 2 0", "2 0 3 0", "3 0 2 1", "2 0 4 0", "4 0 5 0", "5 0 6 0"]
    pd = studio.pd(patch(boxes, cords))
    pd.expect("joined")
    pd.send("20000")
    pd.expect("/n 19999")
    assert [line for line in pd.program.lines if "/n" in line] == [f"print: /n {n}" for n in range(20000)]


def test_cues_keep_their_spacing_in_logical_time_and_in_the_samples(studio):
    """They are 1.25 ms apart, less than a block. The long latency makes a slow machine harmless."""
    cues = (f"/ITL/scene/a watch timeEnter {n} 800 {n + 1} 800 (patch:/click);" for n in range(1, 42))
    Path("score.inscore").write_text("/ITL/scene/a set rect 1 1;" + "".join(cues))
    studio.serve("score.inscore", "--no-advertise", "--latency=500")
    boxes = ["obj 0 0 r in0", f"obj 0 0 pyscore -connect localhost {studio.port}", r"msg 0 0 1 \, 0 0 0.5"]
    boxes += ["obj 0 0 vline~", "obj 0 0 writesf~", "obj 0 0 r tape", "obj 0 0 print"]
    pd = studio.pd(
        patch(boxes, ["0 0 1 0", "1 0 2 0", "2 0 3 0", "3 0 4 0", "5 0 4 0", "1 0 6 0"]), "-r", 48000
    )
    pd.expect("joined")
    pd.tell("pd", "dsp 1")
    pd.tell("tape", "open clicks.wav", "start")
    pd.send("~/a watch timeEnter 1 4 1 2 (patch:/over)", "~/a tempo 240")
    pd.expect("/over")
    pd.tell("tape", "stop")
    samples = eventually(
        lambda: soundfile.info("clicks.wav").frames > 24000 and [soundfile.read("clicks.wav")[0]], "the file"
    )
    gaps = np.diff(np.flatnonzero(np.diff(samples[0]) > 0.5))[:40]
    assert np.sum(np.abs(gaps - 60) <= 1) >= 39  # the clocks may be set anew, once


def test_messages_carry_their_logical_time(studio):
    studio.serve("--no-advertise", "--record=log.jsonl")
    boxes = ["obj 0 0 r in0", "obj 0 0 metro 2.5", "msg 0 0 /ITL/scene get count"]
    boxes += [f"obj 0 0 pyscore -connect localhost {studio.port}", "obj 0 0 print"]
    pd = studio.pd(patch(boxes, ["0 0 1 0", "1 0 2 0", "2 0 3 0", "3 0 4 0"]))
    pd.expect("joined")
    pd.send("1")
    for _ in range(400):
        pd.expect("count")
    gaps = np.diff([json.loads(line)["t"] for line in Path("log.jsonl").read_text().splitlines()[1:400]])
    # Stamps of arrival would be whole blocks of 1.45 ms apart, or none.
    assert np.percentile(np.abs(gaps - 0.0025), 25) < 0.00003


def test_a_signal_is_sampled_at_its_rate_and_follows_the_object_beside_it(studio):
    studio.serve("--no-advertise")
    boxes = [
        "obj 0 0 phasor~ 10",
        "obj 0 0 pyscore.signal~ ramp 1000 300",
        "obj 0 0 pyscore.signal~ /ITL/none/signal/a",
    ]
    boxes += [f"obj 0 0 pyscore -connect localhost {studio.port}", "obj 0 0 print"]
    pd = studio.pd(patch(boxes, ["0 0 1 0", "1 0 4 0"]), "-r", 48000, "-send", "pd dsp 1")
    pd.expect("print: connected 1")
    eventually(lambda: pd.errors, "a complaint")
    assert studio.get("signal/ramp", "size") == 300

    def values():
        studio.client.send("/ITL/scene/signal/ramp", "get")
        return studio.client.read(studio.client.replies)[1:]

    eventually(lambda: np.count_nonzero(values()[:10]) > 8 and len(values()) == 300, "a full signal")
    assert np.diff(values()) % 1 == pytest.approx(0.01, abs=1e-4)
    assert pd.errors == [
        "error: pyscore: incorrect OSC address: /ITL/none/signal/a (there is no scene none; new makes one)"
    ]


def test_objects_share_a_bridge_that_ends_with_the_last_of_them(studio):
    pd = studio.pd(probe("pyscore", "pyscore", "pyscore.signal~ a", loadbang="start --audio none"))
    pd.expect("status1: connected 1")
    [bridge] = pd.program.children()
    assert studio.processes(BRIDGE) == [bridge]
    assert len(studio.processes("serve\0")) == 1
    pd.edit("find +pyscore 1", "cut")
    pd.send("~ get count", to=1)
    pd.expect("out1: /ITL/scene count 0")
    assert pd.program.children() == [bridge]
    pd.edit("clear")
    eventually(lambda: not pd.program.children() and not studio.processes(""), "the end of them all")

    pd.edit("obj 0 0 pyscore")
    pd.expect("looking for a service")
    assert pd.errors == []


def test_an_object_may_be_deleted_by_its_own_cue_while_others_wait(studio):
    studio.serve("--no-advertise", "--latency=200")
    Path("outer.pd").write_text(
        patch(
            ["obj 0 0 r doom", r"obj 0 0 delay 0", r"msg 0 0 \; pd-probe.pd clear", "obj 0 0 print"],
            ["0 0 1 0", "1 0 2 0", "1 0 3 0"],
        )
    )
    boxes = [
        "obj 0 0 r in0",
        f"obj 0 0 pyscore -connect localhost {studio.port}",
        "obj 0 0 t b",
        "obj 0 0 s doom",
    ]
    pd = studio.pd(patch(boxes, ["0 0 1 0", "1 0 2 0", "2 0 3 0"]), "-open", "outer.pd")
    pd.expect("joined")
    pd.send("~/a set rect 1 1", "~/a watch ddate (patch:/again)", "~/a tempo 60")
    pd.expect("print: bang")
    eventually(lambda: not pd.program.children(), "the end of the bridge")
    pd.tell("doom", "bang")
    pd.expect("print: bang")


def test_start_and_display_launch_what_ends_with_a_pd_that_is_killed(screen, studio):
    Path("score.inscore").write_text("/ITL/scene/a set rect 1 1;")
    pd = studio.pd(probe("pyscore hall", loadbang=r"start score.inscore --audio none \, display \, display"))
    pd.expect("status0: service hall 127.0.0.1 7000")
    eventually(windows, "a window")
    pd.send("start", "~/b x 1")
    pd.expect("a service was started already")
    pd.send("~ get count")
    pd.expect("out0: /ITL/scene count 1")
    assert pd.errors == [
        "error: pyscore: incorrect OSC address: /ITL/scene/b (there is no object b; set makes one)"
    ]
    assert len(studio.processes("display\0")) == 1

    pd.send("stop", "start --audio none")
    pd.expect("status0: fresh")
    assert not studio.processes("display\0")
    pd.program.process.kill()
    eventually(lambda: not studio.processes(""), "the end of them all")


def test_start_launches_no_second_service_and_stop_spares_one_that_is_not_its_own(studio):
    studio.serve().expect("Advertised")
    pd = studio.pd(probe("pyscore", loadbang="start"))
    pd.expect("pyscore is running already")
    pd.send("stop", "~ get count")
    pd.expect("out0: /ITL/scene count 0")
    assert len(studio.processes("serve\0")) == 1


def test_start_says_why_it_fails(studio):
    pd = studio.pd(probe(f"pyscore -connect localhost {studio.port}", loadbang="start none.inscore"))
    pd.expect("error: pyscore: cannot read none.inscore: no such file")
    pd.expect("error: pyscore: the serve command ended with status 1")
    pd.send("start --audio none")
    assert pd.expect("status0: service pyscore").endswith(f" {studio.port}")


def test_pd_runs_on_past_a_frozen_bridge_and_replaces_a_dead_one(studio):
    studio.serve("--no-advertise")
    pd = studio.pd(probe("pyscore", loadbang=rf"connect localhost {studio.port} \, name synth"))
    pd.expect("connected 1")
    [bridge] = pd.program.children()
    freeze(bridge)
    pd.send(*[f"~/a set txt {'word ' * 150}"] * 2000)  # far more than the pipe holds
    pd.edit("obj 0 0 r alive", "obj 0 0 print alive", "connect 6 0 7 0")
    pd.tell("alive", "yes")
    pd.expect("alive: yes")

    os.kill(bridge, signal.SIGKILL)
    pd.expect("error: pyscore: the bridge has ended")
    pd.expect("status0: connected 0")
    pd.send("synth:/still")
    pd.expect("out0: /still")
    assert pd.program.lines.count("status0: fresh") == 1
    assert not is_alive(bridge)


def test_what_is_sent_as_pd_quits_still_arrives(studio):
    studio.serve("--no-advertise")
    boxes = ["obj 0 0 r in0", r"msg 0 0 /ITL/scene/a set txt farewell \; pd quit"]
    pd = studio.pd(
        patch([*boxes, f"obj 0 0 pyscore -connect localhost {studio.port}"], ["0 0 1 0", "1 0 2 0"])
    )
    pd.expect("joined")
    pd.send("bang")
    pd.program.wait()
    eventually(lambda: studio.get("", "count") == 1, "the last message")


def test_lead_brings_the_cues_of_one_object_forward(studio):
    studio.serve("--no-advertise", "--latency=1000")
    connected = f"obj 0 0 pyscore -connect localhost {studio.port}"
    boxes = [
        "obj 0 0 r in0",
        f"{connected} -lead 300",
        connected,
        "obj 0 0 t b",
        "obj 0 0 t b",
        "obj 0 0 timer",
    ]
    cords = ["0 0 1 0", "1 0 3 0", "2 0 4 0", "3 0 5 0", "4 0 5 1", "5 0 6 0"]
    pd = studio.pd(patch([*boxes, "obj 0 0 print gap"], cords))
    pd.expect("joined")
    pd.send("patch:/a")
    assert float(pd.expect("gap:").split()[1]) == pytest.approx(300, abs=10)


def test_a_service_that_an_object_started_outlasts_its_leaving_until_stop(studio):
    pd = joined(studio, "pyscore", loadbang=r"start --audio none \, /ITL/scene/a set txt kept")
    pd.send("connect localhost 7000")
    pd.expect("status0: service pyscore localhost")
    # Long enough for a link that nobody uses to be closed.
    pd.send("~/a watch timeLeave 0 1/4 (patch:/later)", "~/a tempo 60")
    pd.expect("out0: /later")
    pd.send("disconnect", "stop")
    eventually(lambda: not studio.processes("serve\0"), "the end of the service")
    assert pd.errors == []


def test_paths_follow_a_patch_that_is_saved_elsewhere(studio, tmp_path):
    studio.serve("--no-advertise")
    Path("elsewhere").mkdir()
    Path("elsewhere/words.txt").write_text("moved")
    pd = joined(studio, f"pyscore -connect localhost {studio.port}")
    pd.edit(f"savetofile probe.pd {tmp_path}/elsewhere")
    pd.send("~/a set txtf words.txt", "~/a get text")
    assert pd.expect("out0") == "out0: /ITL/scene/a text moved"


def test_a_patch_uses_aliases_expressions_html_and_javascript(studio, either):
    studio.serve("--no-advertise")
    pd = joined(studio, either)
    pd.send(
        "~/a set html <b>two words</b>",
        "~/a alias /pad x[0\\,100]",
        "/pad 75",
        "~/b set gmn [ c d ]",
        "~/c set gmn expr(seq b b)",
        "~/javascript run post('~/a' \\, 'y' \\, Math.sqrt(1 / 16))",
        "~/a get x y",
        "~/a get",
        "~/c get duration",
    )
    assert [pd.expect("out0").removeprefix("out0: /ITL/scene/") for _ in range(4)] == [
        "a x 0.5",
        "a y 0.25",
        "a set html <b>two\\ words</b>",
        "c duration 1 1",
    ]


def test_a_patch_chooses_a_tune_and_its_layout_and_fades_it(studio, either, tmp_path):
    (tmp_path / "book.abc").write_text("X:1\nL:1/4\nK:C\nC|]\n\nX:7\nL:1/4\nK:C\nCDE|]\n")
    studio.serve("--no-advertise")
    pd = joined(studio, either)
    pd.send(
        f"~/a set abcf {tmp_path / 'book.abc'} tune 7 breaks drop",
        "~/a staffSize 5",
        "~/a opacity 0.5",
        "~/a get duration staffSize alpha",
    )
    answers = [pd.expect("out0").removeprefix("out0: /ITL/scene/") for _ in range(3)]
    assert sorted(answers) == ["a alpha 128", "a duration 3 4", "a staffSize 5"]
