"""The manual's examples run, its references are whole, and its links lead somewhere."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

import pyscore
from docs.make_pictures import DOCS, commands_in, save_files
from docs.make_reference import NODES
from pyscore.cli import main
from pyscore.cli.commands import make_parser
from pyscore.features.builtin import REGISTRY
from pyscore.scene.registry import Level
from pyscore.script import parse
from pyscore.service.files.performance_log import format_entry
from support.audio import read_wav, write_wav
from support.stage import ROOT, Stage

PAGES = {page: page.read_text("utf-8") for page in (ROOT / "README.md", *DOCS.glob("*.md"))}
LINK = re.compile(r"\[((?:[^][]|\[[^]]*\])*)\]\((?!https?:)([^)#]*)#?([^)]*)\)")


def blocks(language, text):
    return re.findall(rf"```{language}\n(.*?)```", text, re.S)


def prose(page):
    return re.sub(r"```.*?```", "", PAGES[page], flags=re.S)


def code_words(page):
    code = re.findall(r"```.*?```|`[^`]+`", PAGES[page], re.S)
    return set(re.findall(r"[\w+%-]+|\*", " ".join(code)))


def test_every_link_leads_somewhere_and_every_page_and_picture_is_linked():
    reached = set()
    for page in PAGES:
        for _, path, anchor in LINK.findall(prose(page)):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), f"{page.name} links to {path}"
            reached.add(target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", prose(target), re.M)
                anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
                assert anchor in anchors, f"{page.name} links to {path}#{anchor}"
    assert {*PAGES, *DOCS.glob("pictures/*")} - reached == set()


def test_the_reference_is_what_the_tables_give():
    made = subprocess.run([sys.executable, DOCS / "make_reference.py"], capture_output=True, encoding="utf-8")
    assert made.stdout == PAGES[DOCS / "reference.md"], "run `make reference`"


def test_every_message_is_on_the_page_that_the_reference_names_for_it():
    reference = DOCS / "reference.md"
    index, _, rest = PAGES[reference].partition("## Nodes")
    links = LINK.findall(index)
    assert len(links) > 50
    for names, path, _ in links:
        known = code_words(DOCS / path) if path else set(re.findall(r"\w+", rest))
        assert set(re.findall(r"`(.*?)`", names)) - known == set(), path


def test_the_reference_has_every_node_with_the_methods_that_it_takes():
    assert {address.split("/")[-1] for address in NODES} == {
        *REGISTRY.messages[Level.APPLICATION].nodes,
        *REGISTRY.messages[Level.SCENE].nodes,
        "NAME",
    }
    for address, (_, methods) in NODES.items():
        if not address.endswith("sync"):  # whose first argument is a name
            stage = Stage("~/signal/NAME size 1")
            [error] = stage.attempt(f"{re.sub('SCENE|OBJECT', '~', address)} qqq")
            offered = set(re.findall(r"[\w+]+", re.split("one of|takes", error)[-1]))
            assert offered - {"or", "values"} == set(methods.split()), address


def test_the_page_on_python_has_every_name_that_is_exported_with_its_members_and_keywords():
    wanted = set(pyscore.__all__)
    for exported in (getattr(pyscore, name) for name in pyscore.__all__):
        for owner in getattr(exported, "__mro__", ()):
            members = vars(owner) if owner.__module__.startswith("pyscore") else {}
            public = {name: each for name, each in members.items() if not name.startswith("_")}
            wanted |= public.keys()
            for method in filter(inspect.isfunction, [*public.values(), members.get("__init__")]):
                parameters = inspect.signature(method).parameters.values()
                wanted |= {each.name for each in parameters if each.kind is each.KEYWORD_ONLY}
    assert len(wanted) > 100
    assert wanted - code_words(DOCS / "python.md") == set()


def test_the_commands_in_the_manual_parse():
    commands = [words for page in PAGES for words in commands_in(page)]
    assert len(commands) > 25
    assert all(make_parser().parse_args(words).run for words in commands)


def test_the_python_of_the_mapping_library_runs():
    examples = blocks("python", PAGES[DOCS / "mapping.md"])
    assert len(examples) >= 2
    for example in examples:
        exec(example, {})


def test_the_scores_in_the_manual_run():
    texts = [text for page, text in PAGES.items() if page.name != "tutorial-installation.md"]  # see below
    examples = [example for text in texts for example in blocks("inscore", text)]
    assert len(examples) >= 5
    write_wav("take.wav", [0.5] * 100)
    for example in examples:
        Path("example.inscore").write_text(example)
        assert Stage("/ITL load example.inscore").advance(10).errors == []


def follow(tutorial):
    """Offline. What it sends goes, a second apart, to the log that `--record` would write."""
    page = DOCS / f"tutorial-{tutorial}.md"
    save_files(page, Path())
    sent = [" ".join(words[1:]) for words in commands_in(page) if words[0] == "send"]
    entries = (format_entry(second, *parse(f"{text};", "sent")) for second, text in enumerate(sent, 1))
    Path("today.jsonl").write_text("".join(entries))
    assert {main(words) for words in commands_in(page) if words[0] == "render"} == {0}


def ink(picture):
    return np.asarray(Image.open(picture).convert("L")) < 128


def assert_as_in_the_manual(picture):
    made, shown = ink(picture), ink(DOCS / "pictures" / picture)
    assert (made ^ shown).sum() < shown.sum() / 10, "run docs/make_pictures.py"


def test_the_tutorial_of_an_installation():
    follow("installation")
    assert_as_in_the_manual("harp.png")
    calm, windy = (np.abs(read_wav(name)[: 2 * 48000]).max() for name in ("harp.wav", "today.wav"))
    assert calm < 0.1 < windy < 1  # the sensor brings the first note forward


def test_the_tutorial_of_an_ensemble():
    follow("ensemble")
    assert_as_in_the_manual("cello.png")
    stage = Stage("/ITL load duet.inscore; ~/cursor tempo 90")
    assert [stage.advance(seconds).get("cello", "page") for seconds in (7.9, 8.1, 16.1)] == [1, 2, 1]
