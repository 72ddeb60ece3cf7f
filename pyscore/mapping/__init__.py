"""Segments, segmentations and the mappings between them. This package imports no other part of pyscore."""

from pyscore.mapping.continuous import ContinuousMapping, playing_order
from pyscore.mapping.relation import Mapping, Relation
from pyscore.mapping.segment import Segment
from pyscore.mapping.segmentation import Overlap, Segmentation, SegmentSet
from pyscore.mapping.variety import Accelerando, Portion, Variety, linear

__all__ = [
    "Accelerando",
    "ContinuousMapping",
    "Mapping",
    "Overlap",
    "Portion",
    "Relation",
    "Segment",
    "SegmentSet",
    "Segmentation",
    "Variety",
    "linear",
    "playing_order",
]
