"""Slow work that is done at once while a score loads or renders, and on another thread in live play."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

Post = Callable[[Callable[[], None]], None]
Result = TypeVar("Result")


class Background:
    def __init__(self) -> None:
        self._post: Post | None = None
        self._thread = ThreadPoolExecutor(1)

    @property
    def is_on(self) -> bool:
        return bool(self._post)

    def stop_waiting(self, post: Post) -> None:
        """From now on, `post` is given what to do on the score's thread."""
        self._post = post

    def run(self, work: Callable[[], Result], then: Callable[[Result], None]) -> None:
        """`work` must not raise."""
        if post := self._post:
            self._thread.submit(lambda: post(partial(then, work())))
        else:
            then(work())

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)
