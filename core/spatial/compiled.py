"""How the Monte Carlo kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# numba notices a change to a kernel's own file, but not to the formulas that it inlines.
_FORMULAS = hashlib.sha256(Path(__file__).with_name("likelihood.py").read_bytes()).hexdigest()[:8]
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"nnan", "nsz"},
    "no_cfunc_wrapper": True,  # an entry for C, which nothing uses
}


def step(function: Function) -> Function:
    """A named part of a kernel, compiled into it, so that passing arrays costs nothing."""
    return cast(Function, numba.njit(inline="always")(function))


def part(function: Function) -> Function:
    """Called by kernels alone. Without a way in from Python, it compiles sooner."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """Serial and free of the GIL: numba's own threads can abort when two visitors enter at once."""
    # The cache file takes this name. An entry made as `core.x` cannot load as `epidesk.core.x`.
    function.__qualname__ = f"{function.__module__}.{function.__name__}.{_FORMULAS}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # nowhere to write: compile anew in each process
        return cast(Function, numba.njit(**_OPTIONS)(function))


def interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel as plain Python, for whole arrays or for work that ends before it would compile."""
    return getattr(function, "py_func", function)
