"""`machine.ADC` and `machine.PWM`."""
import _board
import _port
from _host import host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The RP2040's sensor gives 0.706 V at 27 degrees, and 1.721 mV less for each more.
_ROOM_READING = round((0.706 + (27 - 21.5) * 0.001721) / 3.3 * 65535)
# The ESP8266 gives its supply in 1024ths of a volt.
_INNER_READINGS = {"temperature": _ROOM_READING, "supply": round(3.3 * 1024) << 6}


def _channel_of(port: "dict[str, Any]", source: object) -> "int | str | None":
    channels = port.get("adcChannels", ())
    return channels[source] if isinstance(source, int) and 0 <= source < len(channels) else None


class ADC:
    CORE_TEMP = 4
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = 0, 1, 2, 3
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT = 9, 10, 11, 12

    def __init__(self, source: object, **options: object) -> None:
        line = _board.line_of(source)
        _port.require(
            lambda port: _channel_of(port, source) or line in port.get("adcPins", (line,)),
            "an ADC on pin %d" % line,
            ValueError("Pin doesn't have ADC capabilities"),
        )
        self._bits = 0
        # The board has the inputs of the port that the run began with.
        self._input = _channel_of(_board.settings["ports"][0], source) or line
        if isinstance(self._input, int) and self._input <= _board.settings["last"]:
            host("mode", self._input, _board.INPUT, _board.NO_PULL)

    def read_u16(self) -> int:
        if isinstance(self._input, str):
            return _INNER_READINGS[self._input]
        return host("sample", self._input)

    def read(self) -> int:
        return self.read_u16() >> (16 - (self._bits or _port.get("adcBits")))

    def read_uv(self) -> int:
        return self.read_u16() * 3_300_000 // 65535

    def width(self, bits: int) -> None:
        self._bits = bits

    def atten(self, attenuation: int) -> None:
        pass


def _in_range(name: str, duty: int, most: int) -> int:
    if not 0 <= duty <= most:
        error = ValueError("%s must be from 0 to %d" % (name, most))
        _port.require(lambda port: not port.get("checksDuty"), "a duty out of range", error)
    return max(0, min(duty, most))


class PWM:
    """The pin is high at any duty above zero, which is how a backlight looks."""

    def __init__(self, pin: object, *args: "Any", **options: "Any") -> None:
        self._line = _board.line_of(pin)
        self._hz, self._duty = _port.get("pwmStart", (1000, 0))
        self.init(*args, **options)

    def init(self, *args: "Any", **options: "Any") -> None:
        error = TypeError("extra positional arguments given")
        _port.require(lambda port: len(args) <= port["pwmArguments"], "an unnamed duty", error)
        options.update(zip(("freq", "duty", "duty_u16", "duty_ns"), args))
        self.freq(options.get("freq"))
        if "duty" in options:
            error = TypeError("extra keyword arguments given")
            _port.require(lambda port: "PWM.duty" not in port["lacks"], "PWM's duty=", error)
            self._duty = _in_range("duty", options["duty"], 1023) * 64
        self.duty_u16(options.get("duty_u16", self._duty))
        self.duty_ns(options.get("duty_ns"))

    def freq(self, hz: "int | None" = None) -> "int | None":
        if hz is None:
            return self._hz
        clock_hz, error = _port.clock_hz[0], ValueError("freq too small")
        if hz < 1 and not _port.get("pwmMostHz"):
            raise error
        _port.require(
            lambda port: "pwmMostDivisor" not in port or hz * port["pwmMostDivisor"] >= clock_hz,
            "so low a frequency of PWM",
            error,
        )
        self._hz = max(1, min(hz, _port.get("pwmMostHz", hz)))
        return None

    def duty_u16(self, duty: "int | None" = None) -> "int | None":
        if duty is None:
            return self._duty
        self._duty = _in_range("duty_u16", duty, 65535)
        host("own", self._line, "PWM", int(duty > 0))
        return None

    def duty(self, duty: "int | None" = None) -> "int | None":
        if duty is None:
            return self._duty >> 6
        return self.duty_u16(_in_range("duty", duty, 1023) * 64)

    def duty_ns(self, ns: "int | None" = None) -> "int | None":
        full_ns = 1_000_000_000 // self._hz
        if ns is None:
            return self._duty * full_ns // 65535
        return self.duty_u16(ns * 65535 // full_ns)

    def deinit(self) -> None:
        self.duty_u16(0)


_port.withhold(ADC, PWM)
