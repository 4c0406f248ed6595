import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failure, run } from '../../support/run';
import { DIAGRAM } from './samples';

const ELF = readFileSync('examples/greenhouse/greenhouse.elf');
const pins = 'rs=8,e=9,d4=4,d5=5,d6=6,d7=7';
const beside = (text, options = {}) => ({
  program: '/p/a.elf',
  files: { '/p/diagram.json': text },
  until: '200ms',
  ...options,
});
const drawn = ({ parts }) =>
  parts.filter(({ from }) => from === 'project').map(({ type, wiring }) => `${type} ${wiring.split(' ')[0]}`);
const TEXT = JSON.stringify(DIAGRAM);

test("with the pins given, a diagram gives the rest, even if its LCD's wires are wrong", async () => {
  const result = await run(ELF, beside(TEXT.replace('lcd:RS', 'lcd:NC'), { pins }));
  expect(result.setup).toMatchObject({
    module: { value: '20x4', from: 'project' },
    rom: { value: 'a02', from: 'project' },
    clock: { value: '16MHz', from: 'project' },
    wiring: { from: 'given' },
  });
  expect(drawn(result)).toEqual(['dht22 data=D2', 'button pin=D3']);
});

test.each(['uno:9', 'uno:99'])('a part on %s, which is taken or not there, is left out', async (pin) =>
  expect(drawn(await run(ELF, beside(TEXT.replace('uno:3', pin), { pins })))).toEqual(['dht22 data=D2']),
);

test("the LCD has the diagram's colour, unless the module is given", async () => {
  const parts = DIAGRAM.parts.map((part) => ({ ...part, attrs: { ...part.attrs, background: 'blue' } }));
  const modeWith = async (options) =>
    (await run(ELF, beside(JSON.stringify({ ...DIAGRAM, parts }), options))).session.display.module.look.mode;
  expect(await modeWith()).toBe('STN negative blue');
  expect(await modeWith({ module: '20x4' })).not.toBe('STN negative blue');
});

test('giving the pins gets past a damaged diagram', async () => {
  expect(await failure(ELF, beside('{'))).toContain('not valid JSON');
  expect((await run(ELF, beside('{', { pins }))).text[0]).toBe('Climate      1/3');
});

test("the LCD on a pin that the board lacks is the diagram's fault", () =>
  expect(run(ELF, beside(TEXT.replace('uno:8', 'uno:99')))).rejects.toMatchObject({
    place: { file: '/p/diagram.json' },
  }));
