"""Solving a sweep's tasks on a Dask cluster, and saying what is wrong with the cluster."""

import logging
import pkgutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from reliefplan.model import InputError
from reliefplan.optimise.control import Control
from reliefplan.storage.cache_keys import SOLVER_VERSION
from reliefplan.sweep.tasks import Batches, Record, Task, solve_task

CONNECT_SECONDS = 10
WAIT_FOR_WORKERS_SECONDS = 300
_POLL_SECONDS = 0.2
# The standard library looks it up, so that asking needs no Reliefplan at the other end.
_ASK_VERSION = pkgutil.resolve_name, "reliefplan.storage.cache_keys:SOLVER_VERSION"
_CURE = (
    "Install this version of Reliefplan on the scheduler and on every worker, then run the "
    "command again to resume."
)


def on_cluster(
    tasks: Sequence[Task], address: str, control: Control, warn: Callable[[str], None]
) -> Batches:
    """Raises InputError if the cluster is unfit, or fails."""
    with _connected(address) as client:
        _check_software(client)
        running = {client.submit(solve_task, task, pure=False): task for task in tasks}
        idle_since = None
        while running and not control.stopped:
            # One at a time, so that a failure costs none of the results before it.
            for future in [each for each in running if each.done()]:
                task = running.pop(future)
                yield [(task, _checked(task, future.result()))]
            if not running or _workers(client):
                idle_since = None
            elif idle_since is None:
                idle_since = time.monotonic()
                warn(
                    f"The cluster has no workers. Start one with `dask worker {address}`. "
                    f"Waiting for up to {WAIT_FOR_WORKERS_SECONDS} s."
                )
            elif time.monotonic() - idle_since > WAIT_FOR_WORKERS_SECONDS:
                raise InputError(
                    "The cluster still has no workers. Start some, then run the command again "
                    "to resume."
                )
            control.stop.wait(_POLL_SECONDS)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "reliefplan[cluster]"') from None
    with _without_logs():
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {address}. Check the address, and that it runs."
            ) from error
        try:
            yield client
        except InputError:
            raise
        except Exception as error:
            if _answers(client):
                raise InputError(f"The cluster failed: {error!r}. {_CURE}") from error
            raise InputError(
                f"The Dask scheduler at {address} was lost. Once it is back, run the command "
                "again to resume."
            ) from error
        finally:
            client.close()


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs a traceback for each fault that is explained here."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)


def _workers(client: Any) -> list[str]:
    return list(client.sync(client.scheduler.ncores, callback_timeout=CONNECT_SECONDS))


def _answers(client: Any) -> bool:
    try:
        _workers(client)
    except Exception:  # a closed client fails in many ways
        return False
    return client.status == "running"


def _check_software(client: Any) -> None:
    try:
        client.run_on_scheduler(*_ASK_VERSION)
    except (ImportError, AttributeError) as error:
        raise InputError(f"The scheduler needs Reliefplan too, to read tasks. {_CURE}") from error
    for worker, version in client.run(*_ASK_VERSION, on_error="return").items():
        if isinstance(version, ImportError | AttributeError):
            raise InputError(f"The worker at {worker} lacks this Reliefplan. {_CURE}")
        if isinstance(version, int) and version != SOLVER_VERSION:
            raise InputError(
                f"The worker at {worker} has solver version {version}, and this computer has "
                f"{SOLVER_VERSION}. {_CURE}"
            )


def _checked(task: Task, record: Record) -> Record:
    """A worker may join after the check. The key that it works out holds its solver version."""
    if record["key"] != task.key:
        raise InputError(f"A worker has another solver version, so its result is unused. {_CURE}")
    return record
