import _board
import _port
from _host import host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_own = _board.built_in("time")
_HALF = 1 << 29
_is_circuit_python: bool = _board.settings["isCircuitPython"]
# The epoch is that of the port that the run began with, so that the time never jumps.
_epoch_year: int = 1970 if _is_circuit_python else _port.get("epoch")
_epoch_s: int = _own.mktime((_epoch_year, 1, 1, 0, 0, 0, 0, 0))
# The clock starts where the board's clock chips do.
_offset_s: "list[int]" = [_own.mktime((2026, 1, 1, 12, 0, 0, 0, 0)) - _epoch_s]


def _whole(number: "Any") -> int:
    if not isinstance(number, int):
        raise TypeError("can't convert %s to int" % type(number).__name__)
    return number


def sleep(seconds: float) -> None:
    # A board sleeps whole milliseconds. MicroPython drops the rest, and CircuitPython rounds.
    ms = int(seconds * 1000 + 0.5) if _is_circuit_python else int(seconds * 1000)
    _board.sleep_us(ms * 1000)


def sleep_ms(ms: int) -> None:
    _board.sleep_us(_whole(ms) * 1000)


def sleep_us(us: int) -> None:
    _board.sleep_us(_whole(us))


def ticks_ms() -> int:
    return host("ticks", 1000)


def ticks_us() -> int:
    return host("ticks", 1)


ticks_cpu = ticks_us


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) & _board.TICKS


def ticks_diff(later: int, earlier: int) -> int:
    return ((later - earlier + _HALF) & _board.TICKS) - _HALF


def time() -> int:
    return _offset_s[0] + host("ticks", 1_000_000)


def time_ns() -> int:
    return _offset_s[0] * 1_000_000_000 + monotonic_ns()


def set_time(seconds: int) -> None:
    """For the RTC."""
    _offset_s[0] += seconds - time()


def monotonic() -> float:
    return _board.now_us() / 1e6


def monotonic_ns() -> int:
    return _board.now_us() * 1000


def mktime(fields: "Any") -> int:
    return _own.mktime(tuple(fields)) - _epoch_s


def struct_time(fields: "Any") -> "Any":
    names = "tm_year tm_mon tm_mday tm_hour tm_min tm_sec tm_wday tm_yday tm_isdst"
    return _board.built_in("collections").namedtuple("struct_time", names)(*fields)


def localtime(seconds: "int | None" = None) -> "Any":
    fields = _own.gmtime((time() if seconds is None else seconds) + _epoch_s)[:8]
    return struct_time(fields + (-1,)) if _is_circuit_python else fields


gmtime = localtime
