"""Segments, segmentations and the mappings between them. It needs nothing else of pyscore."""

from pyscore.mapping.regions import Region, pack_regions, unpack_regions

__all__ = ["Region", "pack_regions", "unpack_regions"]
