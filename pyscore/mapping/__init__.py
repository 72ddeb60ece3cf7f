"""Segments, segmentations and the mappings between them. It needs nothing else of pyscore."""

from pyscore.mapping.continuous import ContinuousMapping, playing_order
from pyscore.mapping.regions import Region, pack_regions, unpack_regions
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
    "Region",
    "Relation",
    "Segment",
    "SegmentSet",
    "Segmentation",
    "Variety",
    "linear",
    "pack_regions",
    "playing_order",
    "unpack_regions",
]
