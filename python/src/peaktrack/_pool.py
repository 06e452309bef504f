"""Where evaluations run at once: on threads, in an executor, or on a Dask cluster."""

import sys
import time
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from ._errors import InputError
from ._link import LOG

_SECONDS_BETWEEN_COUNTS = 2


class Pool:
    """Executors have no public way to tell their size or their settings, so this reads some of their private members."""

    def __init__(self, executor: Any, workers: int | None) -> None:
        self._dask: Any = sys.modules.get("distributed")
        self._client: Any = None
        if self._dask is not None and isinstance(executor, self._dask.Client):
            executor = executor.get_executor()
        if self._dask is not None and isinstance(executor, self._dask.cfexecutor.ClientExecutor):
            # Dask would answer a repeated point with its earlier result, noise and all.
            self._client = executor._client
            executor = self._client.get_executor(**{**executor._kwargs, "pure": False})
        if executor is not None and not hasattr(executor, "submit"):
            raise InputError(f"'executor' must be a concurrent.futures.Executor or a Dask Client, but is {executor!r}.")

        self._is_own = executor is None
        self._executor: Any = ThreadPoolExecutor(workers, thread_name_prefix="peaktrack") if executor is None else executor
        self._size: int = workers or int(getattr(executor, "_max_workers", 0))
        self._next_count = 0.0 if not self._size and self._client is not None else float("inf")
        if not self._size and self._client is None:
            LOG.warning("The size of the executor is unknown, so it gets one evaluation at a time. Give 'workers'.")

    @property
    def size(self) -> int:
        """A cluster's workers come and go."""
        if time.monotonic() >= self._next_count:
            self._size = sum(self._client.nthreads().values())
            self._next_count = time.monotonic() + _SECONDS_BETWEEN_COUNTS
        return max(self._size, 1)

    @property
    def dies_whole(self) -> bool:
        """Whether the death of one worker ends the evaluations of all."""
        return self._client is None

    def is_death(self, error: BaseException | None) -> bool:
        return isinstance(error, BrokenProcessPool if self._client is None else self._dask.KilledWorker)

    def submit(self, function: Callable[..., object], *arguments: object) -> "Future[object]":
        """A broken process pool cannot be mended, so one like it takes its place."""
        try:
            future: Future[object] = self._executor.submit(function, *arguments)
        except BrokenProcessPool:
            broken: Any = self._executor
            if type(self._executor) is not ProcessPoolExecutor:
                raise
            fresh = ProcessPoolExecutor(broken._max_workers, broken._mp_context, broken._initializer, broken._initargs)
            self.close()
            self._executor, self._is_own = fresh, True
            future = fresh.submit(function, *arguments)
        return future

    def close(self) -> None:
        if self._is_own:
            self._executor.shutdown(wait=False)
