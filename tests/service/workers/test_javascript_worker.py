import time

from pyscore.service.workers.javascript_worker import _Engine


def test_a_run_that_starts_late_still_has_its_time_limit():
    engine = _Engine(worker=None)
    step = engine._step

    def late_step(*job):
        time.sleep(0.05)  # The system may give the core to another program just here.
        return step(*job)

    engine._step = late_step
    outcome = engine.run(("for (var end = Date.now() + 10000; Date.now() < end; );", {}, 0, 0.1))
    assert outcome["fault"] == "it was stopped after 0.1 s"
