"""How the search is compiled, and the processor's own bit operations."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir as llvm
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# Their published types lack the options used here.
_compile: Any = numba.njit
_config: Any = numba.config

# Compiled code allocates nothing, so it can do without reference counts, which would halve its speed.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# Its loops run a few times each, and setting up vectors for them costs a fifth of its speed.
_config.LOOP_VECTORIZE = False


def inlined(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, _compile(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def called(function: Function) -> Function:
    """The same, for one that is too large to compile anew at each of its calls."""
    return cast(Function, _compile(no_cpython_wrapper=True, **_OPTIONS)(function))


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and cache it if any folder can be written."""
    compiled, usual = _compile(**_OPTIONS)(function), _config.CACHE_DIR
    _config.CACHE_DIR = str(Path(usual or Path(__file__).parent / "__pycache__") / _SOURCES)
    try:
        compiled.enable_caching()
    except RuntimeError:
        pass
    finally:
        _config.CACHE_DIR = usual
    return cast(Function, compiled)


# numba notices edits only in a cached function's own file, so the cache's folder is named after them all.
_SOURCES = hashlib.sha256(
    b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py"))))
).hexdigest()[:12]


def _bit_operation(emit: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    def typed(context: Any, mask: Any) -> Any:
        return numba.int64(numba.int64), lambda context, builder, signature, args: emit(builder, args[0])

    return cast(Callable[[int], int], intrinsic(typed))


_NO = llvm.Constant(llvm.IntType(1), 0)
count_bits = _bit_operation(lambda builder, mask: builder.ctpop(mask))
lowest_bit = _bit_operation(lambda builder, mask: builder.cttz(mask, _NO))
bit_length = _bit_operation(lambda builder, mask: builder.sub(mask.type(64), builder.ctlz(mask, _NO)))


@inlined
def below(work: Any, limit: int) -> int:
    """A random whole number under `limit`, from the high half of a linear congruential generator."""
    work.random = work.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64(work.random >> np.uint64(32))) * limit >> 32


@inlined
def chance(work: Any, percent: int) -> bool:
    return below(work, 100) < percent
