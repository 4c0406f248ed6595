"""I2C, SPI and the serial port, as `machine` has them."""
import errno
import _board
import _port
from _board import I2C_READ, I2C_STOP, as_bytes
from _host import host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_is_pico: bool = _board.settings["platform"] == "rp2"


def fill(buffer: "Any", data: "bytes | bytearray") -> None:
    for index, byte in enumerate(data):
        buffer[index] = byte


class SoftI2C:
    _no_answer = errno.ENODEV

    def __init__(self, scl: object, sda: object, **options: "Any") -> None:
        self.init(scl, sda, **options)

    def init(
        self, scl: object = None, sda: object = None, freq: int = 400_000, timeout: int = 0
    ) -> None:
        self._hz = int(freq)
        # Nine clocks a byte, rounded up.
        self._byte_us = -(-9_000_000 // self._hz)
        for pin in (scl, sda):
            if pin is not None:
                host("own", _board.line_of(pin), "I2C", -1)

    def deinit(self) -> None:
        pass

    def scan(self) -> "list[int]":
        return [
            address
            for address in range(0x08, 0x78)
            if host("i2c", address, b"", self._byte_us, I2C_STOP) >= 0
        ]

    def writeto(self, addr: int, buf: object, stop: bool = True) -> int:
        return self._transfer(addr, as_bytes(buf), I2C_STOP if stop else 0)

    def writevto(self, addr: int, vector: "Any", stop: bool = True) -> int:
        return self.writeto(addr, b"".join(as_bytes(each) for each in vector), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        data = bytearray(nbytes)
        self._transfer(addr, data, I2C_READ | (I2C_STOP if stop else 0))
        return bytes(data)

    def readfrom_into(self, addr: int, buf: "Any", stop: bool = True) -> None:
        fill(buf, self.readfrom(addr, len(buf), stop))

    def writeto_mem(self, addr: int, memaddr: int, buf: object, addrsize: int = 8) -> None:
        self.writeto(addr, memaddr.to_bytes(addrsize // 8, "big") + as_bytes(buf))

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, addrsize: int = 8) -> bytes:
        self.writeto(addr, memaddr.to_bytes(addrsize // 8, "big"), False)
        return self.readfrom(addr, nbytes)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: "Any", addrsize: int = 8) -> None:
        fill(buf, self.readfrom_mem(addr, memaddr, len(buf), addrsize))

    def _transfer(self, address: "Any", data: object, flags: int) -> int:
        if not isinstance(address, int):
            raise TypeError("can't convert %s to int" % type(address).__name__)
        count = host("i2c", address & 0x7F, data, self._byte_us, flags)
        if count < 0:
            raise OSError(self._no_answer)
        return count

    def __repr__(self) -> str:
        return "%s(freq=%d)" % (type(self).__name__, self._hz)


class I2C(SoftI2C):
    _no_answer = errno.EIO if _is_pico else errno.ENODEV

    def __init__(
        self, id: "Any" = -1, scl: object = None, sda: object = None, **options: "Any"
    ) -> None:
        if not isinstance(id, int):
            error = TypeError("can't convert %s to int" % type(id).__name__)
            _port.require(lambda port: port.get("i2cUnits", 0) == 0, "I2C(scl, sda)", error)
            id, scl, sda = -1, id, sda if scl is None else scl
        if id >= 0:
            error = ValueError("I2C(%d) doesn't exist" % id)
            _port.require(lambda port: id < port.get("i2cUnits", id + 1), "I2C(%d)" % id, error)
            _check_pin(id, "SCL", scl, 1)
            _check_pin(id, "SDA", sda, 0)
        self.init(scl, sda, **options)


def _check_pin(unit: int, name: str, pin: object, place: int) -> None:
    if pin is not None and _board.line_of(pin) % 4 != 2 * unit + place:
        call = "I2C(%d) with %s on pin %d" % (unit, name, _board.line_of(pin))
        error = ValueError("bad %s pin" % name)
        _port.require(lambda port: not port.get("hasFixedI2cPins"), call, error)


class SoftSPI:
    """It moves the pins, at the pace of the calls that do so."""

    MSB, LSB = 1, 0

    def __init__(self, baudrate: int = 500_000, **options: "Any") -> None:
        self._options: "dict[str, Any]" = {"polarity": 0, "phase": 0, "firstbit": 1}
        self._lines: "dict[str, int]" = {}
        self.init(**options)

    def init(self, baudrate: int = 0, **options: "Any") -> None:
        self._options.update(options)
        for name in ("sck", "mosi", "miso"):
            if options.get(name) is not None:
                line = self._lines[name] = _board.line_of(options[name])
                host("mode", line, int(name != "miso"), _board.NO_PULL)
        self._set("sck", self._options["polarity"])

    def deinit(self) -> None:
        pass

    def write(self, buf: object) -> None:
        for byte in as_bytes(buf):
            self._exchange(byte)

    def read(self, nbytes: int, write: int = 0) -> bytes:
        return bytes(self._exchange(write) for _ in range(nbytes))

    def readinto(self, buf: "Any", write: int = 0) -> None:
        fill(buf, self.read(len(buf), write))

    def write_readinto(self, write_buf: object, read_buf: "Any") -> None:
        fill(read_buf, bytes(self._exchange(byte) for byte in as_bytes(write_buf)))

    def _set(self, name: str, level: int) -> None:
        if name in self._lines:
            host("write", self._lines[name], int(level))

    def _exchange(self, byte: int) -> int:
        options, received = self._options, 0
        sampling = 1 ^ options["polarity"] ^ options["phase"]
        for bit in range(7, -1, -1) if options["firstbit"] else range(8):
            self._set("sck", 1 - sampling)
            self._set("mosi", (byte >> bit) & 1)
            self._set("sck", sampling)
            if "miso" in self._lines:
                received |= host("read", self._lines["miso"]) << bit
        self._set("sck", options["polarity"])
        return received


class SPI(SoftSPI):
    def __init__(self, id: int = 0, baudrate: int = 0, **options: "Any") -> None:
        if "sck" not in options:
            options["sck"], options["mosi"] = (10, 11) if id else (18, 19)
        super().__init__(baudrate, **options)


class UART:
    """Every port is the Debug Console."""

    def __init__(self, id: int = 0, *args: "Any", **options: "Any") -> None:
        self.init(*args, **options)

    def init(self, *args: object, timeout: int = 0, **options: "Any") -> None:
        self._timeout_us = int(timeout * 1000)
        for name in ("tx", "rx"):
            if options.get(name) is not None:
                host("own", _board.line_of(options[name]), "Serial", -1)

    def deinit(self) -> None:
        pass

    flush = deinit

    def txdone(self) -> bool:
        return True

    def any(self) -> int:
        return host("received")

    def write(self, buf: object) -> int:
        return _board.system.stdout.buffer.write(as_bytes(buf))

    def read(self, nbytes: int = -1) -> "bytes | None":
        return self._read_until(nbytes, -1)

    def readline(self) -> "bytes | None":
        return self._read_until(-1, ord("\n"))

    def readinto(self, buf: "Any", nbytes: int = -1) -> "int | None":
        data = self.read(len(buf) if nbytes < 0 else nbytes)
        fill(buf, data or b"")
        return len(data) if data else None

    def _read_until(self, count: int, last: int) -> "bytes | None":
        _board.wait_for(self.any, self._timeout_us)
        data = bytearray()
        while len(data) != count and self.any() and not (data and data[-1] == last):
            data.append(host("receive"))
        return bytes(data) or None
