"""The pool of a study, when it is stopped."""

import multiprocessing
import time
from concurrent.futures.process import BrokenProcessPool

from mpcsp_ref.study.workers import workers


def test_workers_may_leave_while_a_call_that_was_to_be_cancelled_is_still_queued():
    others = set(multiprocessing.active_children())
    with workers(1) as executor:
        *_, unwanted, last = [executor.submit(time.sleep, 600) for _ in range(10)]
        unwanted.cancel()
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        assert isinstance(last.exception(timeout=20), BrokenProcessPool)
