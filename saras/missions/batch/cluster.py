"""Trials on a Dask cluster.

Each of the cluster's threads drives a `Worker`, just as this machine's threads do. So runs share no
memory, a crash costs the cluster nothing, and every batch imports its plugins afresh.
"""

import importlib
import logging
import threading
import uuid
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from saras.files import InputError
from saras.missions.batch.records import Record, Trial
from saras.missions.batch.workers import Job, Worker

_SECONDS_TO_CONNECT = 10

# Within a Dask worker: each thread's worker, and the batch that it serves.
_hired: dict[int, tuple[str, Worker]] = {}


def run_on_cluster(
    job: Job, trials: Sequence[Trial], address: str
) -> Generator[Record, None, None]:
    """Yield each record as its run ends. Dask repeats the runs of a machine that is lost."""
    dask = _import_dask()
    client = _connect(dask, address)
    batch, futures = uuid.uuid4().hex, []
    try:
        if not client.nthreads():
            logging.getLogger(__name__).warning("Waiting for the cluster to have a worker.")
        futures = client.map(_perform, trials, job=job, batch=batch, pure=False)
        for future in dask.as_completed(futures, loop=client.loop):
            answer = future.result()
            if isinstance(answer, InputError):
                raise answer
            yield answer
    except (OSError, CancelledError, dask.KilledWorker) as error:
        cause = "lost contact with" if isinstance(error, CancelledError) else f"{error!r} on"
        raise InputError(f"{cause} the cluster at {address}; the same command carries on") from None
    finally:
        with suppress(Exception):  # the cluster may be gone
            client.cancel(futures)
            client.run(_dismiss, batch)
        client.close()


def _import_dask() -> Any:
    try:
        return importlib.import_module("distributed")
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dask[distributed]'") from None


def _connect(dask: Any, address: str) -> Any:
    try:
        dask.comm.get_address_host_port(address)  # a client that fails on this is slow to die
    except ValueError:
        raise InputError(f"--scheduler: expected tcp://HOST:PORT, not '{address}'") from None
    try:
        return dask.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, RuntimeError, TypeError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None


def _perform(trial: Trial, job: Job, batch: str) -> Record | InputError:
    thread = threading.get_ident()
    served, worker = _hired.get(thread, (None, None))
    if worker is None or served != batch:
        if worker is not None:
            worker.dismiss()
        worker = Worker(job)
        _hired[thread] = batch, worker
    try:
        return worker.perform(trial)
    except InputError as error:
        return error


def _dismiss(batch: str) -> None:
    for served, worker in list(_hired.values()):
        if served == batch:
            worker.dismiss()
