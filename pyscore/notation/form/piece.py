"""Translated notation read as a piece: the chosen movements, their dates, and the order of playing."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates, from_bar, read_dates
from pyscore.notation.engraving import Job, NotationError
from pyscore.notation.form.movements import Movements, Start, find_movements, split_movements
from pyscore.notation.form.order import played_spans, stretches_in_order, stretches_of, take_expansions
from pyscore.notation.form.signs import read_signs, with_jump_at_the_end
from pyscore.notation.form.unfolding import Pass, Span, passes_of
from pyscore.notation.legibility.clefs import apply_clefs
from pyscore.notation.mei import music_of
from pyscore.notation.outline import Outline, read_outline
from pyscore.notation.toolkit import Verovio
from pyscore.notation.translation import Sign, Translation
from pyscore.notation.xml_trees import parse_xml


@dataclass(frozen=True)
class Piece:
    mei: Element
    music: Element
    outline: Outline
    dates: Dates
    spans: list[Span]  # written dates, in the order of playing
    passes: list[Pass]
    endings: set[Fraction]  # the written dates where first and later endings start
    movement_starts: list[int]  # bars, counted from 0
    movements: int  # in the whole file


def read_piece(translation: Translation, job: Job, verovio: Verovio) -> Piece:
    mei = parse_xml(translation.mei)
    music = music_of(mei)
    expansions = take_expansions(music)
    apply_clefs(music)
    undivided = Element("music")  # the expansions name sections that `split_movements` replaces
    undivided.extend(music)
    bars = list(music.iter("measure"))
    # Guido knows no movements, and an order of parts is for the whole tune.
    is_one = translation.signs is not None or translation.order
    starts, fines = Movements([Start(0, True)], []) if is_one else find_movements(music)
    chosen = _chosen_bars(job.movement, starts, len(bars))
    if job.movement or any(start.is_headed for start in starts[1:]):
        edges = [chosen.start, chosen.stop, *(start.bar for start in starts if start.is_headed)]
        split_movements(music, edges, chosen)
        translation = from_bar(translation, bars[chosen.start], next(iter(bars[chosen.stop :]), None))
    outline = read_outline(music, translation.voices)
    dates = read_dates(verovio, mei, outline, translation)
    first_bars = [start.bar - chosen.start for start in starts if start.bar in chosen]

    def date_of(bar: int) -> Fraction:
        return dates.starts[outline.measures[bar].id]

    signs = [*(read_signs(music, outline, dates) if translation.signs is None else translation.signs)]
    signs += [Sign("fine", date_of(bar - chosen.start)) for bar in fines if bar in chosen]
    if translation.signs is None:
        for first, end in pairwise([*first_bars, len(outline.measures)]):
            signs = with_jump_at_the_end(signs, outline.measures[first:end], dates)
    if translation.order:
        signs = [sign for sign in signs if sign.kind != "daCapo"]  # the order says where to go
        stretches = stretches_in_order(translation.order, outline, dates)
    else:
        stretches = stretches_of(undivided, expansions, [*map(date_of, first_bars)], dates)
    spans = played_spans(stretches, signs)
    endings = {sign.date for sign in signs if sign.kind == "ending"}
    return Piece(mei, music, outline, dates, spans, passes_of(spans), endings, first_bars, len(starts))


def _chosen_bars(movement: int, starts: list[Start], count: int) -> range:
    if movement > len(starts):
        has = "only one" if len(starts) == 1 else len(starts)
        raise NotationError(f"there is no movement {movement}: this music has {has}")
    edges = [*(start.bar for start in starts), count]
    return range(edges[movement - 1], edges[movement]) if movement else range(count)
