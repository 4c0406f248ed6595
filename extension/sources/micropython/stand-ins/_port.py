"""Which of MicroPython's ports the program is for. The rows are those of ports.ts."""
import _board
from _host import host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

is_known: bool = _board.settings["isKnown"]
# The ports that would have taken every call so far. The first decides where they differ.
_possible: "list[dict[str, Any]]" = _board.settings["ports"][:]
clock_hz = [125_000_000]
_HOW_TO_NAME = "To have such calls refused, name your board's chip with the option mcu."


def get(key: str, otherwise: "Any" = None) -> "Any":
    return _possible[0].get(key, otherwise)


def require(takes: "Callable[[dict[str, Any]], object]", call: str, error: Exception) -> None:
    """A known port raises the error. For any other, the call shows which port it is not."""
    first = _possible[0]
    left = [port for port in _possible if takes(port)]
    if not left and is_known:
        raise error
    if left:
        _possible[:] = left
    if left and left[0] is not first:
        host("chip", " or ".join(port["name"] for port in left), call)
    if not left or left[0] is not first:
        others = " or ".join(port["title"] for port in left) or "another board"
        _board.note(
            "On %s, %s is an error, so the program is taken to be for %s. %s"
            % (first["title"], call, others, _HOW_TO_NAME)
        )


def withhold(*classes: type) -> None:
    """Takes from the classes what a known port lacks. For any other, watches for its first use."""
    by_name = {each.__name__: each for each in classes}
    for name in {name for port in _possible for name in port["lacks"]}:
        owner, member = name.split(".")
        if owner in by_name and is_known:
            delattr(by_name[owner], member)
        elif owner in by_name:
            _watch(by_name[owner], member, name)


def _watch(owner: type, member: str, name: str) -> None:
    method = getattr(owner, member)

    def first_use(*args: object, **options: object) -> object:
        setattr(owner, member, method)
        require(lambda port: name not in port["lacks"], name, AttributeError(member))
        return method(*args, **options)

    setattr(owner, member, first_use)
