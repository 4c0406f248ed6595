import _analog
from microcontroller import Resource


class PWMOut(Resource):
    def __init__(
        self, pin: object, *, duty_cycle: int = 0, frequency: int = 500, **options: object
    ) -> None:
        self.frequency = frequency
        self._pwm = _analog.PWM(pin, duty_u16=duty_cycle)

    @property
    def duty_cycle(self) -> int:
        return self._pwm.duty_u16() or 0

    @duty_cycle.setter
    def duty_cycle(self, duty: int) -> None:
        self._pwm.duty_u16(duty)
