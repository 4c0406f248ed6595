import { median } from '../measure';

/** The CPU milliseconds of an action, with those of the compiler's and the collector's threads. */
export function cpuMs(action) {
  const start = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** Runs the contenders in turns, so that all meet the same load, and gives the median of each. A first round warms up. */
export async function inTurns(rounds, contenders) {
  const times = contenders.map(() => []);
  for (let round = 0; round <= rounds; round++)
    for (const [index, contender] of contenders.entries()) times[index].push(await contender());
  return times.map((own) => median(own.slice(1)));
}
