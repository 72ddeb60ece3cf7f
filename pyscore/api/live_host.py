"""Runs the live service on a thread of the user's program."""

import atexit
import gc
import threading
from collections.abc import Callable
from concurrent.futures import Future
from concurrent.futures import wait as wait_for
from contextlib import ExitStack

from pyscore.api.channel import ScoreError
from pyscore.api.local_channel import LocalChannel
from pyscore.script import Message
from pyscore.service import CannotStart
from pyscore.service.live.service import Service, Settings


class LiveHost:
    """The constructor returns once the score is playing."""

    def __init__(self, channel: LocalChannel, settings: Settings) -> None:
        self._channel = channel
        self._should_stop = False
        self._service: Future[Service] = Future()
        self._ended: Future[None] = Future()
        threading.Thread(target=self._run, args=[settings], daemon=True).start()
        atexit.register(self.stop)
        try:
            self._service.result()
        except BaseException as error:
            self.stop()
            raise ScoreError(str(error)) if isinstance(error, CannotStart) else error from None

    def perform(self, action: Callable[[], None], recorded: Message | None) -> None:
        service, done = self._service.result(), Future[None]()

        def job() -> None:
            try:
                if recorded:
                    service.record(recorded)
                action()
                done.set_result(None)
            except Exception as fault:
                done.set_exception(fault)

        service.post(job)
        wait_for([done, self._ended], return_when="FIRST_COMPLETED")
        if not done.done():
            raise ScoreError("the score has ended")
        done.result()

    def wait(self, seconds: float | None) -> bool:
        return not wait_for([self._ended], seconds).not_done

    def stop(self) -> None:
        self._should_stop = True
        self.wait(None)

    def _run(self, settings: Settings) -> None:
        try:
            with ExitStack() as stack:
                stack.callback(gc.unfreeze)
                service = Service(settings, stack)
                service.prepare()
                self._channel.host = self
                service.post(lambda: self._service.set_result(service))
                service.run(should_stop=lambda: self._should_stop)
            if not self._service.done():
                self._service.set_result(service)
        except BaseException as error:
            if self._service.done():
                raise
            self._service.set_exception(error)
        finally:
            self._channel.end()
            atexit.unregister(self.stop)
            self._ended.set_result(None)
