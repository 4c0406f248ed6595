"""The classes of `machine` that work one pin digitally."""
import _board
import _port
from _host import host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

_checked: "set[int]" = set()
_modes: "dict[int, int]" = {}


class Pin:
    IN, OUT, OPEN_DRAIN, ALT = 0, 1, 2, 3
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    def __init__(self, id: object, *args: "Any", **options: "Any") -> None:
        line = self.line = _board.line_of(id)
        if line not in _checked:
            _port.require(
                lambda port: line <= port["lastPin"] and line not in port.get("absentPins", ()),
                "Pin(%d)" % line,
                ValueError("invalid pin"),
            )
            _checked.add(line)
        if args or options:
            Pin.init(self, *args, **options)

    def init(
        self,
        mode: "int | None" = None,
        pull: "int | None" = None,
        *,
        value: object = None,
        drive: int = 0,
        alt: int = 0,
    ) -> None:
        if value is not None:
            host("write", self.line, 1 if value else 0)
        if mode is not None and mode >= 0:
            _modes[self.line] = _host_modes.get(mode, mode)
        host("mode", self.line, _modes.get(self.line, 0), _host_pulls.get(pull, _board.NO_PULL))

    def value(self, level: object = ...) -> "int | None":
        if level is ...:
            is_output = _modes.get(self.line) == _board.OUTPUT
            return host("written" if is_output else "read", self.line)
        host("write", self.line, 1 if level else 0)
        return None

    __call__ = value

    def on(self) -> None:
        host("write", self.line, 1)

    def off(self) -> None:
        host("write", self.line, 0)

    high, low = on, off

    def toggle(self) -> None:
        host("write", self.line, 1 - host("written", self.line))

    def irq(
        self,
        handler: "Any" = ...,
        trigger: int = -1,
        **options: object,
    ) -> "Interrupt":
        interrupt = _interrupts.setdefault(self.line, Interrupt())
        if handler is not ...:
            interrupt.attach(self, handler, trigger)
        return interrupt

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and other.line == self.line

    def __hash__(self) -> int:
        return self.line

    def __repr__(self) -> str:
        mode = ("IN", "OUT", "OPEN_DRAIN", "ALT")[_modes.get(self.line, 0) & 3]
        return "Pin(GPIO%d, mode=%s)" % (self.line, mode)


if _port.is_known:
    for _name, _number in _port.get("pinConstants", {}).items():
        setattr(Pin, _name, _number)
_port.withhold(Pin)
# A 2 that is not OPEN_DRAIN is the ESP32's output without an input.
_host_modes = {2: _board.OUTPUT, Pin.IN: _board.INPUT, Pin.OUT: _board.OUTPUT}
_host_modes[Pin.OPEN_DRAIN] = _board.OPEN_DRAIN
_host_pulls: "dict[int | None, int]" = {
    Pin.PULL_UP: _board.PULL_UP,
    Pin.PULL_DOWN: _board.PULL_DOWN,
}
_EDGES = ((1, Pin.IRQ_FALLING), (2, Pin.IRQ_RISING))


class Interrupt:
    _edge = 0

    def attach(self, pin: Pin, handler: "Callable[[Pin], object] | None", trigger: int) -> None:
        def handle(edge: int) -> None:
            self._edge = edge
            if handler:
                handler(pin)

        _board.pin_handlers[pin.line] = handle
        if not handler:
            del _board.pin_handlers[pin.line]
        edges = sum(edge for edge, flag in _EDGES if trigger & flag)
        host("trigger", pin.line, edges if handler else 0)

    def flags(self) -> int:
        return sum(flag for edge, flag in _EDGES if self._edge & edge)


_interrupts: "dict[int, Interrupt]" = {}


class Signal:
    def __init__(self, pin: "Any", *args: "Any", invert: bool = False, **options: "Any"):
        self._pin = pin if isinstance(pin, Pin) else Pin(pin, *args, **options)
        self._invert = bool(invert)

    def value(self, level: object = ...) -> "int | None":
        if level is ...:
            return int(bool(self._pin.value()) != self._invert)
        return self._pin.value(bool(level) != self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


def time_pulse_us(pin: Pin, level: int, timeout_us: int = 1_000_000) -> int:
    level, timeout_us = int(bool(level)), min(int(timeout_us), _board.TICKS)
    if host("await", pin.line, level, timeout_us) < 0:
        return -2
    # The call itself takes 3 microseconds of the pulse.
    length = host("await", pin.line, 1 - level, timeout_us)
    return -1 if length < 0 else length + 3
