"""Trials in processes of their own, so that nothing a mission does can harm the batch.

The standard library's pools hang or give up when a process dies, and cannot be started in a Dask
worker. Here each process has one trial at a time: if it dies, that trial is given to a new one, and
is recorded as a crash if it kills that one too. A process whose pipe closes ends itself.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

from saras.files import InputError
from saras.missions.batch.records import Record, Trial

_ATTEMPTS = 2
_SECONDS_TO_DIE = 5
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class Job(NamedTuple):
    """How to perform a trial, in which folder, and within how many seconds of real time."""

    perform: Callable[[Trial], Record]
    folder: Path
    timeout: float | None = None


class Worker:
    """One process, started when it is first needed. `dismiss` may come from another thread."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._dismissed = False

    def perform(self, trial: Trial) -> Record:
        for _ in range(_ATTEMPTS):
            answer = self._ask(self._living_process(), trial)
            if isinstance(answer, InputError):
                raise answer
            if isinstance(answer, Record):
                return answer
            death = answer
        return Record.of_crash(trial, death)

    def dismiss(self) -> None:
        with self._lock:
            self._dismissed = True
            if self._process is not None:
                _end(self._process)

    def _living_process(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._dismissed:
                raise RuntimeError("the batch is over")
            if self._process is None or self._process.returncode is not None:
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _PROGRAM, *sys.path],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    cwd=self._job.folder if self._job.folder.is_dir() else None,
                    env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
                    start_new_session=True,  # Ctrl-C is for the batch to act on
                )
            return self._process

    def _ask(self, process: "subprocess.Popen[bytes]", trial: Trial) -> Record | InputError | str:
        """The process's answer, or else how it died."""
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps((self._job, trial)))
            process.stdin.flush()
            answer: Record | InputError = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_DIE)
            return _cause_of_death(_end(process))
        return answer


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_locally(job: Job, trials: Sequence[Trial], jobs: int) -> Generator[Record, None, None]:
    """Yield each record as its run ends. Closing the generator ends the workers."""
    workers, idle = [Worker(job) for _ in range(jobs)], SimpleQueue[Worker]()
    for worker in workers:
        idle.put(worker)

    def perform(trial: Trial) -> Record:
        worker = idle.get()
        try:
            return worker.perform(trial)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(jobs)
    try:
        for future in as_completed([threads.submit(perform, trial) for trial in trials]):
            yield future.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.dismiss()


def serve() -> None:
    """A worker's whole life. The mission has no terminal, and what it prints is dropped."""
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    with suppress(EOFError, OSError):
        while True:
            answers.write(pickle.dumps(_answer(*pickle.load(orders))))
            answers.flush()


def _answer(job: Job, trial: Trial) -> Record | InputError:
    # Left unhandled, the alarm ends the process even in the middle of compiled code.
    signal.setitimer(signal.ITIMER_REAL, job.timeout or 0)
    try:
        return job.perform(trial)
    except InputError as error:
        return error
    except Exception as error:
        return Record.of_crash(trial, f"{type(error).__name__}: {error}")
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _end(process: "subprocess.Popen[bytes]") -> int:
    process.kill()
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
    return process.wait()


def _cause_of_death(status: int) -> str:
    if status == -signal.SIGALRM:
        return "it ran past the batch's --timeout"
    how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    return f"its process died ({how})"
