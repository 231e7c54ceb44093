"""A team on MPI."""

import sys
import time
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from ..arrays import Floats
from .team import Team

T = TypeVar("T")


class MpiTeam(Team):
    """The ranks of an mpi4py communicator."""

    def __init__(self, comm: Any) -> None:
        # A copy, so that no message is taken for one of the caller's.
        self.comm = comm.Dup()
        self.rank, self.size = comm.rank, comm.size
        self._agreed: BaseException | None = None

    def sum(self, numbers: Sequence[float]) -> Sequence[float]:
        with np.errstate(all="ignore"):
            return self._table(numbers).sum(axis=0).tolist()

    def max(self, numbers: Sequence[float]) -> Sequence[float]:
        return self._table(numbers).max(axis=0).tolist()

    def allgather(self, item: T) -> list[T]:
        return self.comm.allgather(item)

    def broadcast(self, item: T | None) -> T:
        return self.comm.bcast(item)

    def scatter(self, make: Callable[[int], T]) -> T:
        if not self.is_first:
            return self._large.recv(source=0)
        for rank in range(1, self.size):
            self._large.send(make(rank), rank)
        return make(0)

    @contextmanager
    def gathered(self, item: T) -> Iterator[Iterator[T]]:
        if not self.is_first:
            self._large.ssend(item, 0)
        ranks = range(self.size * self.is_first)
        items = (self._large.recv(source=rank) if rank else item for rank in ranks)
        try:
            yield items
        finally:
            for _ in items:  # so that no sender is left waiting
                pass

    def exchange(self, outgoing: Mapping[int, Floats]) -> dict[int, Floats]:
        incoming = {rank: np.empty_like(x) for rank, x in outgoing.items()}
        requests = [self.comm.Irecv(x, rank) for rank, x in incoming.items()]
        requests += [self.comm.Isend(x, rank) for rank, x in outgoing.items()]
        for request in requests:
            request.Wait()
        return incoming

    @contextmanager
    def together(self) -> Iterator[None]:
        mine = None
        try:
            yield
        except Exception as error:
            mine = error
        if self.any(mine is not None):
            rank, first = next(x for x in enumerate(self.allgather(mine)) if x[1] is not None)
            self._agreed = mine if rank == self.rank else first
            assert self._agreed is not None
            raise self._agreed

    @contextmanager
    def aborting(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            if error is not self._agreed:
                # If several ranks fail alike, the lowest speaks before the others can.
                time.sleep(min(self.rank / 2, 3))
                cause = traceback.format_exception_only(error)[-1]
                print(f"Error on rank {self.rank}: {cause}", end="", file=sys.stderr, flush=True)
                self.comm.Abort(1)
            self.comm.Free()
            raise
        self.comm.Free()

    @property
    def _large(self) -> Any:
        """The communicator for objects, which may exceed MPI's limit of 2 GB."""
        from mpi4py.util.pkl5 import Intracomm

        return Intracomm(self.comm)

    def _table(self, numbers: Sequence[float]) -> Floats:
        """Return each rank's row. MPI's own reductions need not agree among the ranks."""
        table = np.empty((self.size, len(numbers)))
        self.comm.Allgather(np.array(numbers, float), table)
        return table
