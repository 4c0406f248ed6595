import { readFileSync } from 'node:fs';
import * as disk from 'node:fs/promises';
import { resolve } from 'node:path';
import { diskFiles } from '../../extension/common/files';
import { openSession } from '../../extension/sources/open';
import { readOptions } from '../../extension/setup/options';
import { finish } from './run';

export const HELLO_PINS = 'rs=12,e=11,d4=5,d5=4,d6=3,d7=2';
export const files = diskFiles(disk);

/** The sketch that every wiring runs: how it is built, and the options that describe it. */
export const WIRINGS = [
  ['4-bit, polling', '', { pins: `${HELLO_PINS},rw=10` }],
  ['8-bit, polling', '-DEIGHT_BIT', { pins: 'rs=A0,rw=A1,e=A2,d0=2,d1=3,d2=4,d3=5,d4=6,d5=7,d6=8,d7=9' }],
  ['40x4', '-DTWO_CONTROLLERS', { pins: 'rs=7,e=9,e2=8,d4=3,d5=4,d6=5,d7=6' }],
  ['the common backpack', '-DADDRESS=0x27 -DBACKPACK=0,1,2,4,8', { i2c: '0x27' }],
  ['an LCM1602', '-DADDRESS=0x3F -DBACKPACK=0,1,2,4,0', { i2c: '0x3F', pins: 'lcm1602' }],
  ['an mjkdz', '-DADDRESS=0x20 -DBACKPACK=6,5,4,0,0', { i2c: 32, pins: 'mjkdz' }],
  [
    'an ElectroFun',
    '-DADDRESS=0x38 -DBACKPACK=4,5,6,0,0',
    { i2c: '0x38', pins: { rs: 'P4', rw: 'P5', e: 'P6', d4: 'P0', d5: 'P1', d6: 'P2', d7: 'P3' } },
  ],
];

export const wiredScreen = (defines) => [
  'Wired up and well',
  defines.includes('TWO') ? '' : 'read back i',
  '',
  '  the last row',
];

export async function openFile(program, options = {}) {
  const logged = [];
  return Object.assign(
    await openSession(readOptions({ program, ...options }), files, (text) => logged.push(text)),
    { logged },
  );
}

export const runFile = async (program, options) => finish(await openFile(program, options));

/** A test sketch's path, and the line of some text in it. */
export function sketchOf(name) {
  const path = resolve(`test/firmware/${name}/${name}.ino`);
  const lines = readFileSync(path, 'utf8').split('\n');
  return {
    folder: `test/firmware/${name}`,
    path,
    lineOf: (text) => lines.findIndex((line) => line.includes(text)) + 1,
  };
}
