import { expect, test } from 'vitest';
import { atOnce } from '../../../extension/common/time-slicer';
import { readEvidence } from '../../../extension/setup/source/source';
import { readPythonEvidence } from '../../../extension/setup/source/python';
import { reportOf } from '../../../extension/views/report';
import { runFile } from '../../support/firmware';
import { runPython, WITH_LCD } from '../../support/python';
import { rig } from '../board/parts/rig';

const evidenceOfC = (text) => atOnce(readEvidence({ symbols: [] }, [{ file: 'a.ino', text }]));
const namesIn = ({ pinNames }) => [...new Set(pinNames.map(({ name, pin }) => `${name}=${pin}`))].join(' ');
const labelsOf = ({ source }) =>
  source.board.inputs.view.map(({ label }) => label && `${label.name} ${label.pins}`);

test.each([
  ['#define BTN_NEXT 7\nconst int PAGES = 7;\nvoid f() { digitalRead(BTN_NEXT); }', 'BTN_NEXT=7'],
  ['enum { UP = 2, DOWN };\nbyte keys[] = {UP, DOWN};\nvoid f() { pinMode(keys[i], INPUT); }', 'UP=2 DOWN=3'],
  ['const int pot = A1;\nvoid f() { analogRead(pot); }', 'pot=A1'],
  ['#define A 2\n#define B 3\nEncoder knob(A, B);\nOneButton ok(4, true);', 'A=2 B=3 ok=4'],
  ['#define ROWS 2\nLiquidCrystal_I2C lcd(0x27, 16, ROWS);\nvoid f() { digitalRead(2); delay(ROWS); }', ''],
  ['#define KEY 3\nvoid f() { digitalRead(KEY + 1); }', ''],
  ['#define KEY 3\n#define KEYS PINB\nvoid f() { if (KEYS & (1 << KEY)) g(); }', 'KEY=PB3'],
  ['#define KEY 4\nvoid f() { bit_is_clear(PIND, KEY); }', 'KEY=PD4'],
  ['#define KEY 0x04\nvoid f() { if (PIND & KEY) g(); }', 'KEY=PD2'],
  ['#define KEY (1 << PC5)\nvoid f() { if (PINC & KEY) g(); }', 'KEY=PC5'],
  ['#define KEY (1U << 13)\nvoid f() { if (GPIOC->IDR & KEY) g(); }', 'KEY=PC13'],
  ['#define OK_Pin GPIO_PIN_13\n#define OK_GPIO_Port GPIOC', 'OK_Pin=PC13'],
  ['void f() { HAL_GPIO_ReadPin(GPIOA, GPIO_PIN_0); if (PIND & _BV(PD2)) g(); }', ''],
])('C names its pins: %j', (text, names) => expect(namesIn(evidenceOfC(text))).toBe(names));

test.each([
  ['BTN = const(14)\nPAGES = 14\nkey = Pin(BTN, Pin.IN)', 'BTN=14'],
  ['class Menu:\n  def __init__(self):\n    self.up = machine.Pin(3, Pin.IN)', 'up=3'],
  ['keys = {"up": Pin(2, Pin.IN), "down": Pin(3, Pin.IN)}', 'up=2 down=3'],
  ['ok = Debouncer(digitalio.DigitalInOut(board.GP5))', 'ok=GP5'],
  ['pot = ADC(Pin(27))', 'pot=27'],
  ['keys = [Pin(2), Pin(3)]\nbus = I2C(0, sda=Pin(0))', ''],
])('Python names its pins: %j', (text, names) =>
  expect(namesIn(atOnce(readPythonEvidence(text)))).toBe(names),
);

test("an analogue input's number does not name the digital pin of that number", () => {
  const { inputs } = rig(['button pin=2'], {
    evidence: evidenceOfC('int pot = 2;\nvoid f() { analogRead(pot); }'),
  });
  expect(inputs.view[0].label).toBeUndefined();
});

test('a name that the user gave to a part stays', () => {
  const evidence = evidenceOfC('int a = 2, b = 3;\nvoid f() { digitalRead(a); digitalRead(b); }');
  const { inputs } = rig(['button pin=2 name=start', 'button pin=3'], { evidence });
  expect(inputs.view.map(({ name, label }) => [name, label?.name])).toEqual([
    ['start', undefined],
    ['button', 'b'],
  ]);
});

test('the examples are labelled from their source', async () => {
  const labels = async (path) => labelsOf((await runFile(`examples/${path}.elf`, { until: '1s' })).session);
  expect(await labels('greenhouse/greenhouse')).toContain('ENCODER_A, ENCODER_B, ENCODER_SWITCH A1, A2, A3');
  expect(await labels('voltmeter/voltmeter')).toContain('BUTTON PA1');
});

test('a name is a label only, and changes neither the run nor its report', async () => {
  const runWith = (name) =>
    runPython(`${WITH_LCD}${name} = Pin(14, Pin.IN, Pin.PULL_UP)\nprint(${name}.value())`);
  const [next, back] = [await runWith('next'), await runWith('back')];
  expect([labelsOf(next.session), labelsOf(back.session)]).toEqual([['next GP14'], ['back GP14']]);
  expect(reportOf(next.session)).toEqual(reportOf(back.session));
});
