// The expected values are from MicroPython's documentation, or worked out from the times in the programs.
import { expect, test } from 'vitest';
import { openPython, printedBy, runPython, WITH_LCD } from '../../../support/python';
import { FLAT_OUT, finish } from '../../../support/run';

const caught = (code) => `try:\n  ${code}\nexcept Exception as error:\n  print(repr(error))`;

test.each([
  [
    'a line takes 5 µs and a call 3',
    't = time.ticks_us()\nx = 1\nprint(time.ticks_diff(time.ticks_us(), t))',
    ['13'],
  ],
  [
    'utime is time',
    'import utime\nt = utime.ticks_us()\nutime.sleep_ms(300)\nprint((utime.ticks_us() - t) // 1000)',
    ['300'],
  ],
  ['ticks wrap', 'print(time.ticks_diff(5, time.ticks_add(0, -5)))', ['10']],
  [
    'floats are single',
    'print(0.1 + 0.2, 1 / 3, 16777217.0, round(22.34, 1))',
    ['0.3 0.33333334 16777216.0 22.3'],
  ],
  ['sleep_ms takes no float', caught('time.sleep_ms(0.5)'), [`TypeError("can't convert float to int",)`]],
  ['an address that does not answer', caught('I2C(0).writeto(0x11, b"x")'), ['OSError(5,)']],
  ['the same by hand', caught('SoftI2C(Pin(1), Pin(0)).writeto(0x11, b"x")'), ['OSError(19,)']],
  ['a scan', 'print(I2C(0).scan())', ['[39]']],
  [
    "a Pico's I2C pins",
    `import rp2\n${caught('I2C(0, sda=Pin(2), scl=Pin(3))')}`,
    ["ValueError('bad SCL pin',)"],
  ],
  [
    'pulls and signals',
    'print(Pin(2, Pin.IN, Pin.PULL_UP)(), Signal(3, Pin.IN, Pin.PULL_DOWN, invert=True)())',
    ['1 1'],
  ],
  ['the ADC rests at half', 'print(ADC(26).read_u16(), ADC(Pin(27)).read())', ['32768 2048']],
  ['PWM', 'p = PWM(Pin(6), freq=50, duty_u16=32768)\nprint(p.freq(), p.duty_ns() // 1000)', ['50 10000']],
  [
    'the RTC',
    'RTC().datetime((2024, 2, 28, 0, 23, 59, 59, 0))\ntime.sleep(1)\nprint(time.localtime())',
    ['(2024, 2, 29, 0, 0, 0, 3, 60)'],
  ],
  ['the UART', 'UART(0, 9600).write("AT\\r\\n")', ['AT']],
  [
    'a timer breaks into a loop',
    'n = []\nt = Timer(period=10, callback=n.append)\nwhile len(n) < 3: pass\nt.deinit()\nprint(len(n))',
    ['3'],
  ],
  [
    'a timer outlives main.py',
    'Timer(mode=Timer.ONE_SHOT, period=500, callback=lambda t: print("late"))',
    ['late'],
  ],
  [
    'a sleep keeps its length under a timer',
    'Timer(freq=100, callback=id)\nt = time.ticks_ms()\ntime.sleep(1)\nprint((time.ticks_ms() - t) // 2)',
    ['500'],
  ],
  [
    'a native function',
    'import micropython\n@micropython.native\ndef f(): return micropython.const(4)\nprint(f())',
    ['4'],
  ],
  [
    'a DHT22',
    'import dht\nd = dht.DHT22(Pin(4))\nd.measure()\nprint(d.temperature(), d.humidity())',
    ['21.5 45.0'],
  ],
  [
    'a DHT11',
    'import dht\nd = dht.DHT11(Pin(4))\nd.measure()\nprint(d.temperature(), d.humidity())',
    ['21 45'],
  ],
  [
    'a DS18B20 reads 85 until it has converted',
    'import onewire, ds18x20\nd = ds18x20.DS18X20(onewire.OneWire(Pin(4)))\nrom, = d.scan()\nd.convert_temp()\nprint(d.read_temp(rom))\ntime.sleep_ms(750)\nprint(d.read_temp(rom))',
    ['85.0', '21.5'],
  ],
  ['a DS1307', 'print(I2C(0).readfrom_mem(0x68, 2, 1))  # ds1307\nds1307 = 1', ["b'\\x12'"]],
  ['a network', 'import network\nw = network.WLAN()\nw.connect("a", "b")\nprint(w.isconnected())', ['True']],
  [
    'busio wants its lock',
    `import board, busio\nbus = busio.I2C(board.GP1, board.GP0)\n${caught('bus.scan()')}\nbus.try_lock()\nprint(bus.scan())`,
    ["RuntimeError('Function requires lock',)", '[39]'],
  ],
])('%s', async (_, main, printed) => {
  expect(await printedBy(main)).toEqual(printed);
});

test('asyncio runs tasks in the order of their times', async () => {
  const main = `import uasyncio as asyncio
lock, event = asyncio.Lock(), asyncio.Event()
async def say(word, ms):
  await asyncio.sleep_ms(ms)
  async with lock:
    print(word)
  event.set()
  return ms
async def main():
  endless = asyncio.create_task(say("never", 900))
  print(await asyncio.gather(say("b", 20), say("a", 10), event.wait()))
  endless.cancel()
  try:
    await asyncio.wait_for(say("never", 500), 0.1)
  except asyncio.TimeoutError:
    print("too slow")
  print(await asyncio.create_task(say("c", 1000)))
asyncio.run(main())`;
  expect(await printedBy(main)).toEqual(['a', 'b', '[20, 10, True]', 'too slow', 'c', '1000']);
});

test('a part starts at the readings that its text gives', async () => {
  const main = 'import dht\ns = dht.DHT22(Pin(7))\ns.measure()\nprint(s.temperature(), s.humidity())';
  expect(await printedBy(main, { parts: ['dht22 data=7 temperature=-3.5 humidity=80'] })).toEqual([
    '-3.5 80.0',
  ]);
  await expect(printedBy(main, { parts: ['dht22 data=7 humidity=101'] })).rejects.toThrow('from 0 to 100');
});

test('threads take turns, also when neither sleeps, and keep their own data through collections', async () => {
  const main = `import _thread
lock, done = _thread.allocate_lock(), []
def work(name):
  own = [name * 20]
  for n in range(300):
    waste = [n] * 500
  with lock:
    time.sleep_ms(5)
    done.append(own[0][:2])
_thread.start_new_thread(work, ("a",))
_thread.start_new_thread(work, ("b",))
while len(done) < 2: pass
print(sorted(done))`;
  expect(await printedBy(main)).toEqual(["['aa', 'bb']"]);
});

test('a pin interrupts on its edge, and input() reads the console', async () => {
  const main =
    'Pin(9, Pin.IN, Pin.PULL_UP).irq(lambda pin: print("fell", pin()), Pin.IRQ_FALLING)\nprint(input("? "))';
  const session = await openPython(WITH_LCD + main);
  const inputs = [{ name: 'GP9', pressed: true }, { name: 'GP9', pressed: false }, { serial: 'hi\n' }];
  inputs.forEach((input, index) => {
    session.run(session.goal('continue'), { ...FLAT_OUT, untilNs: (index + 2) * 100e6 });
    session.input(input);
  });
  expect(finish(session).log).toEqual(['? ', 'fell 0', 'hi']);
});

test("a handler's exception is printed, and the program goes on", async () => {
  const main = 'Timer(mode=Timer.ONE_SHOT, period=1, callback=lambda t: 1 / 0)\ntime.sleep(0.1)\nprint("on")';
  expect((await printedBy(main)).slice(1)).toEqual([
    '  File "main.py", line 2, in <lambda>',
    'ZeroDivisionError: divide by zero',
    'on',
  ]);
});

test('a hungry watchdog restarts the program, and an inert module says so once', async () => {
  const main = 'import rp2\nrp2.StateMachine(0).active(1)\nprint("start")\nWDT(timeout=800)\ntime.sleep(5)';
  const { log, session } = await runPython(WITH_LCD + main);
  expect(log).toEqual(['start', 'start', 'start']);
  expect(session.notes).toEqual(['StateMachine does nothing here.', expect.stringContaining('watchdog')]);
});

test('SPI reaches a display behind a 74HC595', async () => {
  const main = `import time
from machine import SPI, Pin
spi, latch = SPI(0, sck=Pin(2), mosi=Pin(3)), Pin(5, Pin.OUT)
def send(value, rs=0):
  for enable in (0, 2, 0):
    spi.write(bytes([value << 4 & 0xF0 | enable | rs]))
    latch.on()
    latch.off()
  time.sleep_ms(5)
for value in (3, 3, 3, 2, 2, 8, 0, 12, 0, 1, 0, 6): send(value)
for byte in b"Shifted out": send(byte >> 4, 1); send(byte, 1)`;
  expect((await runPython(main, { unaided: true })).text[0]).toBe('Shifted out');
});
