import _analog
import _board
import _buses
import _pins
import _port
from _host import host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

I2C = _buses.I2C
SoftI2C = _buses.SoftI2C
SPI = _buses.SPI
SoftSPI = _buses.SoftSPI
UART = _buses.UART
Pin = _pins.Pin
Signal = _pins.Signal
ADC = _analog.ADC
PWM = _analog.PWM
time_pulse_us = _pins.time_pulse_us

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = 1, 2, 3, 4, 5


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **options: "Any") -> None:
        error = ValueError("Timer doesn't exist")
        _port.require(lambda port: id <= port.get("lastTimer", id), "Timer(%d)" % id, error)
        is_new = id < 0 or (_port.is_known and _port.get("ignoresTimerId"))
        # A hardware timer is the same one however often it is named.
        self._owner: object = self if is_new else id
        if options:
            self.init(**options)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        period: float = 1000,
        freq: "float | None" = None,
        tick_hz: int = 1000,
        callback: "Callable[[Timer], object] | None" = None,
        hard: bool = False,
    ) -> None:
        period_us = max(1, int(1e6 / freq if freq else period * 1e6 / tick_hz))

        def start(due_us: int) -> None:
            def fire() -> None:
                if mode == Timer.PERIODIC:
                    start(max(due_us + period_us, _board.now_us()))
                if callback:
                    callback(self)

            _board.set_alarm(self._owner, due_us, fire)

        start(_board.now_us() + period_us)

    def deinit(self) -> None:
        _board.clear_alarm(self._owner)


class RTC:
    def __init__(self, id: int = 0) -> None:
        self._time: "Any" = __import__("time")

    def datetime(self, fields: "Any" = None) -> "tuple[int, ...] | None":
        if fields is None:
            year, month, day, hour, minute, second, weekday = self._time.localtime()[:7]
            return (year, month, day, weekday, hour, minute, second, 0)
        self._set(fields, 4)
        return None

    def init(self, fields: "Any") -> None:
        self._set(fields, _port.get("initHourAt", 4))

    def _set(self, fields: "Any", hour_at: int) -> None:
        if len(fields) != 8:
            raise ValueError("requested length 8 but object has length %d" % len(fields))
        moment = [fields[at] for at in (0, 1, 2, hour_at, hour_at + 1, hour_at + 2)]
        self._time.set_time(self._time.mktime(moment + [0, 0]))


_port.withhold(RTC)


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        def allows(port: "dict[str, Any]") -> bool:
            least, most = port.get("watchdogMs", (timeout, timeout))
            return least <= timeout <= most

        least, most = _port.get("watchdogMs", (0, 0))
        fault = "timeout exceeds %d" % most if timeout > most else "timeout is below %d" % least
        _port.require(allows, "WDT(timeout=%d)" % timeout, ValueError(fault))
        self._timeout_ms = int(timeout)
        self.feed()

    def feed(self) -> None:
        host("watchdog", self._timeout_ms)


class _Memory:
    def __getitem__(self, address: int) -> int:
        _board.note("machine.mem8, mem16 and mem32 reach no registers here: they read as 0.")
        return 0

    def __setitem__(self, address: int, value: int) -> None:
        self.__getitem__(address)


mem8 = mem16 = mem32 = _Memory()


def freq(hz: "int | None" = None) -> "int | None":
    if hz is None:
        return _port.clock_hz[0]
    _board.note("machine.freq does not change how long a line takes here.")
    _port.clock_hz[0] = hz
    return None


def reset() -> None:
    host("reset")


soft_reset = reset


def reset_cause() -> int:
    return PWRON_RESET


def unique_id() -> bytes:
    return b"HD44780\x00"


def idle() -> None:
    _board.nap_us(1000)


def lightsleep(ms: "int | None" = None) -> None:
    if ms is None:
        _board.nap_us(_board.LONGEST_SLEEP_US)
    else:
        _board.sleep_us(ms * 1000)


def deepsleep(ms: "int | None" = None) -> None:
    lightsleep(ms)
    reset()


def disable_irq() -> int:
    return host("mask", 1)


def enable_irq(state: int = 0) -> None:
    host("mask", int(state))
