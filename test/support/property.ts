import fc from 'fast-check';

/** A seeded run, so that a failure repeats. FUZZ_RUNS multiplies the number of cases for a long run. */
export const holds = (property, numRuns = 100) =>
  fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 44780),
    numRuns: numRuns * Number(process.env.FUZZ_RUNS ?? 1),
  });
