import io
import zipfile

import pytest
from notation.scores import bar, engraved, mei, musicxml, note, notes, texts

from pyscore.notation import NotationError, documents

TITLED = musicxml([note()], head="<movement-title>Été</movement-title>")


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def refusal(language, source):
    with pytest.raises(NotationError) as raised:
        engraved(language, source)
    return raised.value.remark


@pytest.mark.parametrize(
    "source",
    [
        TITLED.encode("utf-8-sig"),
        f'<?xml version="1.0" encoding="UTF-16"?>\r{TITLED}'.encode("utf-16"),
        f'<?xml version="1.0" encoding="ISO-8859-1"?>\r\n{TITLED}'.encode("latin-1"),
        f'\n  <?xml version="1.0" encoding="ISO-8859-1"?>{TITLED}',
        '<!DOCTYPE score-partwise SYSTEM "partwise.dtd">' + TITLED.replace("é", "&eacute;"),
        zipped(**{"a.musicxml": TITLED}),
        zipped(
            **{
                "a.xml": "<other/>",
                "b/c.xml": TITLED,
                "META-INF/container.xml": '<container><rootfile full-path="b/c.xml"/></container>',
            }
        ),
    ],
    ids=range(7),
)
def test_every_form_of_a_file_gives_the_same_pages(source):
    engraving = engraved("musicxml", source)
    assert texts(engraving) == ["Été"]
    assert engraving == engraved("musicxml", TITLED)


def test_a_guessed_encoding_is_a_warning():
    engraving = engraved("musicxml", f"\n{TITLED}".encode("latin-1"))
    assert texts(engraving) == ["Été"]
    assert [("Latin-1" in warning.cause, warning.line) for warning in engraving.warnings] == [(True, 2)]


def test_malformed_xml_is_refused_at_its_place():
    assert refusal("musicxml", "\n<score-partwise>\n  <part></prat>") == (
        "malformed XML: mismatched tag",
        3,
        11,
    )


@pytest.mark.parametrize(
    ("language", "source", "cause"),
    [
        (
            "musicxml",
            '<!DOCTYPE a [<!ENTITY b "x"><!ENTITY c "&b;&b;">]><a>&c;</a>',
            "the entity c is refused",
        ),
        ("musicxml", '<!DOCTYPE a [<!ENTITY b SYSTEM "b.txt">]><a>&b;</a>', "the entity b is refused"),
        ("musicxml", "<a>" * 200, "nested more than"),
        ("musicxml", "<opus/>", "not a MusicXML score"),
        ("musicxml", zipped(readme="no"), "holds no score"),
        ("musicxml", zipped(**{"a.xml": TITLED})[:60], "cannot be read"),
        ("musicxml", b"\x89PNG\0\0\0\1", "not a text file"),
        ("musicxml", musicxml([note()], opening="<time><beats>4</beats></time>"), "time signature of bar 1"),
        ("mei", TITLED, "not MEI"),
        ("mei", mei(bar(notes(4), marks='<dir tstamp="x"/>')), "tstamp of <dir> must be a number"),
        ("mei", mei('<staff n="1"><layer><neume/></layer></staff>'), "only music in bars"),
        ("mei", mei(bar(notes(4).replace('"4"', '"x"'))), 'oct of <note> must be a whole number, not "x"'),
        ("mei", mei(bar(notes(4), notes(4))), "staff 2, which no <staffDef> defines"),
        ("mei", mei(bar(notes(4)), staves=0), "must open with a <scoreDef>"),
    ],
    ids=range(14),
)
def test_what_cannot_be_engraved_is_refused_with_its_cause(language, source, cause):
    assert cause in refusal(language, source).cause


def test_an_archive_may_expand_only_so_far(monkeypatch):
    monkeypatch.setattr(documents, "LARGEST_UNZIPPED", 2**20)
    assert refusal("musicxml", zipped(**{"a.xml": " " * 2**21})).cause == "a.xml expands to more than 1 MB"


@pytest.mark.parametrize("language", ["gmn", "gmnstream", "musicxml", "mei", "abc"])
def test_no_music_is_an_empty_staff(language):
    engraving = engraved(language, "")
    assert (engraving.written, engraving.performed, engraving.onsets, engraving.warnings) == (0, 0, "", ())
    assert (engraving.systems, engraving.pages[0].height, engraving.pages[0].maps["staff1"]) == (
        (1,),
        435,
        "",
    )


def test_what_verovio_says_becomes_one_warning_and_no_noise(capfd):
    slurs = '<slur startid="#a" endid="#b"/><slur startid="#c" endid="#d"/>'
    warnings = engraved("mei", mei(bar(notes(1), marks=slurs))).warnings
    assert [warning.cause for warning in warnings] == ["bar 1: a slur has no start, and is not drawn"]
    assert capfd.readouterr() == ("", "")


def test_a_job_leaves_nothing_behind_for_the_next():
    jobs = [
        ("gmn", '[ \\key<3> \\meter<"3/4"> c d e ]'),
        ("mei", mei(f"{bar(notes(7))}<sb/>{bar(notes(1))}"), (10, 10)),
        ("musicxml", TITLED),
        ("abc", "K:Bb\n(3CDE"),
    ]
    forwards = [engraved(*job) for job in jobs]
    refusal("mei", "<mei>")
    assert [engraved(*job) for job in reversed(jobs)] == forwards[::-1]


def test_an_accent_is_the_same_composed_or_not():
    composed, apart = (engraved("gmn", f'[ \\lyrics<"d{e}j{e}">(c) d ]') for e in ("\xe9", "e\u0301"))
    assert composed == apart


def test_an_empty_file_is_a_warning_and_an_empty_message_is_not():
    assert [len(engraved("musicxml", source).warnings) for source in (b" \n", "")] == [1, 0]
