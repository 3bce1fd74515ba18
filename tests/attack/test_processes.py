import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from adversary.attacks.packing import pack, unpacked
from adversary.attacks.processes import Pool, WorkerLost
from adversary.attacks.worker import watchdog
from adversary.errors import InputError

CALLS = []


def counting(board, event):
    CALLS.append(event)
    return len(CALLS)


@pytest.mark.parametrize(
    "make",
    [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, multiprocessing.get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_a_task_that_ends_its_process_fails_alone_and_leaves_its_journal(make):
    def die():
        with watchdog(0) as beat:
            beat(5)
            beat(7)
            os._exit(9)

    with make(1) as executor, Pool(executor) as pool:
        before, dying, after = pool.submit(lambda x: x + 1, 1), pool.submit(die), pool.submit(os.getpid)
        with pytest.raises(WorkerLost, match="status 9") as lost:
            dying.result()
        assert (lost.value.journal, lost.value.hung) == ([5, 7], False)
        assert before.result() == 2 and after.result() != os.getpid()


def test_a_loop_that_python_cannot_interrupt_is_killed():
    def hang():
        with watchdog(0.01) as beat:
            beat(1)
            sum(range(10**18))

    with Pool(jobs=1) as pool, pytest.raises(WorkerLost, match="timed out") as lost:
        pool.submit(hang).result()
    assert (lost.value.journal, lost.value.hung) == ([1], True)


def test_errors_come_back_and_no_worker_stays():
    def refuse():
        raise InputError("no")

    with Pool(jobs=1) as pool:
        worker = pool.submit(os.getpid).result()
        with pytest.raises(InputError, match="no"):
            pool.submit(refuse).result()
        assert pool.submit(os.getpid).result() == worker
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_each_game_gets_its_own_globals(tmp_path, monkeypatch):
    packed = pack(counting)
    (tmp_path / "remembers.py").write_text("seen = []")
    monkeypatch.syspath_prepend(tmp_path)
    for _ in range(2):
        with unpacked(packed) as algorithm:
            import remembers

            remembers.seen.append(1)
            assert algorithm(None, None) == 1 and remembers.seen == [1]


def test_what_cannot_be_pickled_is_refused_in_words():
    lock = threading.Lock()
    with pytest.raises(InputError, match="cannot be sent to a worker"):
        pack(lambda board, event: lock and None)
