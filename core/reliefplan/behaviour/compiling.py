"""Kernels are plain Python functions, which numba compiles when speed is first needed.

Kernels allocate nothing and release the interpreter's lock. They use strict floating point, so
the interpreter and the compiled code give the same bits.
"""

import hashlib
import inspect
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime (`_nrt`), passing a tuple of arrays costs no reference counting.
_OPTIONS: Any = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_MOST_INTERPRETED_SECONDS = 5.0

_is_inlined: dict[Callable[..., Any], bool] = {}
_registered: set[Callable[..., Any]] = set()
_compiler_lock = threading.Lock()


def kernel(function: Function) -> Function:
    """Mark a function that compiled code may call. It is inlined into its callers."""
    _is_inlined[function] = True
    return function


def large_kernel(function: Function) -> Function:
    """Mark a kernel that is too large to be copied into each of its callers."""
    _is_inlined[function] = False
    return function


class Compiled(Generic[Arguments, Result]):
    """A kernel that Python calls. The first call compiles it, or loads it from numba's cache."""

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        self._function = function
        self._loaded: Callable[Arguments, Result] | None = None
        self._interpreted_seconds = 0.0

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if self._loaded is None:
            with _compiler_lock:
                self._loaded = self._loaded or _compile(self._function, args)
        return self._loaded(*args, **kwargs)

    def without_waiting(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        """Run small work in the interpreter, for as long as that beats waiting for numba."""
        overdue = self._interpreted_seconds > _MOST_INTERPRETED_SECONDS
        if self._loaded is not None or (overdue and not _compiler_lock.locked()):
            return self(*args, **kwargs)
        started = time.thread_time()
        with np.errstate(all="ignore"):
            result = self._function(*args, **kwargs)
        self._interpreted_seconds += time.thread_time() - started
        return result


def _compile(function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    import numba
    from numba.extending import register_jitable

    callees = _callees(function)
    for callee in callees - _registered:
        options = {"forceinline": _is_inlined[callee], "no_cpython_wrapper": True, **_OPTIONS}
        register_jitable(**options)(callee)
        _registered.add(callee)
    # numba notices edits to the function's own file only. Its cache goes by name, so a name
    # that covers the callees' files too keeps stale machine code from ever being run.
    paths = sorted({inspect.getfile(each) for each in (function, *callees)})
    digest = hashlib.sha256(b"".join(Path(path).read_bytes() for path in paths)).hexdigest()
    function.__qualname__ = f"{function.__name__}_{digest[:12]}"

    def build(*, cache: bool, afresh: bool = False) -> Any:
        dispatcher = numba.njit(cache=cache, nogil=True, **_OPTIONS)(function)
        if afresh:
            dispatcher.recompile()  # with nothing compiled yet, it only empties the cache's index
        dispatcher.compile(tuple(numba.typeof(each) for each in args))
        dispatcher.disable_compile()
        return dispatcher

    for afresh in False, True:
        try:
            return build(cache=True, afresh=afresh)
        except numba.NumbaError:
            raise
        except Exception:  # a damaged cache is written again, unless it has nowhere to go
            continue
    return build(cache=False)


def _callees(function: Callable[..., Any]) -> set[Callable[..., Any]]:
    named = (function.__globals__.get(name) for name in function.__code__.co_names)
    direct = {each for each in named if inspect.isfunction(each) and each in _is_inlined}
    return set().union(direct, *(_callees(each) for each in direct))
