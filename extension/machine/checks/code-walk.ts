// Following the code from an address, without running it.
import type { Cpu, Diagnostics } from '../cpu';

/** Enough for a handler and what it calls. */
const MOST_INSTRUCTIONS = 2000;

function successors(cpu: Cpu & Diagnostics, address: number, intoCalls: boolean): number[] {
  const { size, target, isCall } = cpu.flowAt(address);
  const next = cpu.effectAt(address).leaves ? [] : [address + size];
  return target === undefined || (isCall && !intoCalls) ? next : [...next, target];
}

/** The instructions that can follow `start`, those of called functions included. */
export function reachedFrom(cpu: Cpu & Diagnostics, start: number): number[] {
  const reached = new Set([start]);
  for (const address of reached) {
    if (reached.size >= MOST_INSTRUCTIONS) break;
    for (const next of successors(cpu, address, true)) reached.add(next);
  }
  return [...reached];
}

/** The shortest way from an instruction back to itself. */
export function loopThrough(cpu: Cpu & Diagnostics, start: number): number[] | undefined {
  const cameFrom = new Map<number, number | undefined>([[start, undefined]]);
  for (const address of cameFrom.keys()) {
    if (cameFrom.size >= MOST_INSTRUCTIONS) break;
    for (const next of successors(cpu, address, false)) {
      if (!cameFrom.has(next)) cameFrom.set(next, address);
      if (next !== start) continue;
      const loop = [];
      for (let at: number | undefined = address; at !== undefined; at = cameFrom.get(at)) loop.push(at);
      return loop;
    }
  }
  return undefined;
}
