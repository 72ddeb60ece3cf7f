import pytest

from pyscore.features.graphics.svg_documents import read_svg
from pyscore.scene import Refusal

BOMB = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
USES = "".join(f'<g id="u{level + 1}">' + f'<use href="#u{level}"/>' * 10 + "</g>" for level in range(9))


@pytest.mark.parametrize(
    ("attributes", "size"),
    [
        ('width="20" height="10px"', (20, 10)),
        ('width="1in" height="8pt"', (90, 10)),
        ('viewBox="-5,-5 30,10"', (30, 10)),
        ('width="100%" height="20" viewBox="0 0 3 1"', (60, 20)),
    ],
)
def test_sizes(attributes, size):
    assert read_svg(f"<svg {attributes}/>", None)[1:] == pytest.approx(size)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<svg>\n<g></svg>", "line 2, column 6: mismatched tag"),
        ("<html/>", "its root element is not svg"),
        ("<svg/>", "it needs a width and a height"),
        (
            '<svg><g id="a"><rect width="1" height="1"/><use href="#a"/><use href="#a"/></g></svg>',
            "in a loop",
        ),
        (f'<svg width="9" height="9"><rect id="u0"/>{USES}</svg>', "too many times over"),
        ("<svg>" + "<g>" * 5000 + "</g>" * 5000 + "</svg>", "nest more than 200 deep"),
        ('<!DOCTYPE svg [<!ENTITY x SYSTEM "private.txt">]><svg>&x;</svg>', "undefined entity"),
        (f'<!DOCTYPE svg [<!ENTITY e0 "ha">{BOMB}]><svg>&e9;</svg>', "amplification"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, cause):
    with pytest.raises(Refusal, match=cause):
        read_svg(text, None)


def test_a_drawing_with_no_size_is_as_large_as_what_it_draws():
    drawing = read_svg(
        '<svg height="800"><g transform="translate(5,0)"><circle cx="50" cy="40" r="30"/></g></svg>', None
    )
    assert drawing[1:] == pytest.approx((60, 60))
    assert 'viewBox="25.0 10.0 60.0 60.0"' in drawing.svg


def test_scripts_and_outside_references_are_left_out():
    inner = '<script>run()</script><image href="a.png" onload="run()"/><use href="#a"/><text>a&lt;b</text>'
    cleaned = read_svg(f'<svg width="1" height="1">{inner}</svg>', None).svg
    assert cleaned.endswith('><image /><use href="#a" /><text>a&lt;b</text></svg>')
