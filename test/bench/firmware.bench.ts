import * as avr8js from 'avr8js';
import { Player } from '../../extension/session/player';
import { flashOf } from '../firmware/machine/rig';
import { buildSketch, compile } from '../support/avr';
import { HELLO_PINS, openFile } from '../support/firmware';
import { move } from '../support/run';
import { median, show } from './measure';
import { nativeHarness } from './native/harness';
import { cpuMs, inTurns } from './native/turns';

const CLOCK_HZ = 16e6;
const SECONDS = 2;
const CYCLES = SECONDS * CLOCK_HZ;

const FIRMWARES = [
  { name: 'Arithmetic loop', elf: compile('test/firmware/bench/arithmetic.c'), draws: false },
  { name: 'Sketch that redraws all the time', elf: buildSketch('test/firmware/bench/redraw'), draws: true },
  { name: 'Sketch paced by delay()', elf: buildSketch('test/firmware/bench/paced'), draws: true },
];

const open = (elf, seconds) => openFile(elf, { pins: HELLO_PINS, until: `${seconds}s` });

/** With pins, display, checks and history. */
async function sessionMs({ elf, draws }) {
  const session = await open(elf, SECONDS);
  const ms = cpuMs(() => move(session, 'continue'));
  if (session.display.state.timeNs < SECONDS * 1e9 || session.history.transfers.count > 0 !== draws)
    throw new Error(`${elf} did not run as it should.`);
  return ms;
}

/** As its own examples run it, with nothing on the pins. */
function avr8jsMs(flash) {
  const words = new Uint16Array(0x4000);
  new Uint8Array(words.buffer).set(flash);
  const cpu = new avr8js.CPU(words, 0x800);
  for (const port of [avr8js.portBConfig, avr8js.portCConfig, avr8js.portDConfig])
    new avr8js.AVRIOPort(cpu, port);
  for (const timer of [avr8js.timer0Config, avr8js.timer1Config, avr8js.timer2Config])
    new avr8js.AVRTimer(cpu, timer);
  return cpuMs(() => {
    while (cpu.cycles < CYCLES) {
      avr8js.avrInstruction(cpu);
      cpu.tick();
    }
  });
}

/** Plays flat out, and gives the wall milliseconds of each slice and of each advance within them. */
async function holds(elf) {
  const session = await open(elf, 10 * SECONDS);
  const timeCalls = (owner, method) => {
    const [original, times] = [owner[method].bind(owner), []];
    owner[method] = (...args) => {
      const start = performance.now();
      const result = original(...args);
      times.push(performance.now() - start);
      return result;
    };
    return times;
  };
  const times = { slices: timeCalls(session, 'run'), advances: timeCalls(session.history, 'advance') };
  // The garbage of the other measurements is not this run's to collect.
  globalThis.gc();
  const player = new Player(session, 0);
  await new Promise((stopped) => {
    player.listeners.add({ stopped });
    player.start(false);
  });
  return times;
}

function showHolds(what, { slices, advances }) {
  const longest = (times) => times.reduce((a, b) => Math.max(a, b)).toFixed(1);
  show(
    what,
    `slice ${median(slices).toFixed(1)} ms, longest ${longest(slices)} ms; longest advance ${longest(advances)} ms`,
  );
}

// First, while nothing is compiled yet: that is when a slice is longest.
showHolds('Thread held, from a cold start', await holds(FIRMWARES[1].elf));

const simavrMs = nativeHarness('simavr-run', ['simavr']);
const mhz = (ms) => `${(CYCLES / ms / 1000).toFixed(0)} MHz`;
for (const firmware of FIRMWARES) {
  const flash = flashOf(firmware.elf);
  const [ours, bare, simavr] = await inTurns(5, [
    () => sessionMs(firmware),
    () => avr8jsMs(flash),
    () => simavrMs(firmware.elf, CYCLES),
  ]);
  show(firmware.name, `${mhz(ours)}, ${((SECONDS * 1000) / ours).toFixed(1)}x real time`);
  show(`  against bare avr8js, at ${mhz(bare)}`, `${(bare / ours).toFixed(2)}x`, 'aim: at least 0.85x');
  show(`  against simavr alone, at ${mhz(simavr)}`, `${(simavr / ours).toFixed(2)}x`, 'aim: at least 1x');
  showHolds('  thread held', await holds(firmware.elf));
}
