import hashlib
import os
from pathlib import Path

from PIL import Image

from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.net.display_protocol import Content
from pyscore.viewer import DiskCache


def named(data, is_image=False):
    return Content(hashlib.sha256(data).hexdigest(), len(data), is_image)


def test_the_cache_gives_back_only_what_has_its_hash(tmp_path):
    cache, content = DiskCache(tmp_path / "cache"), named(b"words")
    assert cache.load(content) is None
    assert cache.store(content, [b"wo", b"rms"]) is None
    assert cache.store(content, [b"wo", b"rds"]) == cache.load(content) == "words"
    (tmp_path / "cache" / content.digest).write_bytes(b"worms")
    assert cache.load(content) is None


def test_the_cache_drops_what_was_used_longest_ago_and_nothing_of_anyone_elses(tmp_path):
    cache, files = DiskCache(tmp_path, largest=30_000), [bytes([65 + number]) * 10_000 for number in range(4)]
    Path("diary.txt").write_bytes(files[0] * 9)
    for age, data in enumerate(files):
        cache.store(named(data), [data])
        os.utime(named(data).digest, (age, age))
        assert cache.load(named(files[0]))
    assert [bool(cache.load(named(data))) for data in files] == [True, False, True, True]
    assert Path("diary.txt").exists()


def test_an_image_is_loaded_from_its_bytes_if_the_cache_cannot_be_written(tmp_path):
    Image.new("RGB", (8, 6)).save("a.png")
    data, folder = Path("a.png").read_bytes(), tmp_path / "a.png" / "cache"
    assert DiskCache(folder, Bitmap).store(named(data, True), [data]).whole.width() == 8
    assert DiskCache(folder).store(named(data, True), [data]).read() == data
