import type { Check } from './check';

export const STROBE_EVENTS = [
  'strobed',
  'instructionSent',
  'instructionSentToOther',
  'dataRead',
  'dataWritten',
  'glyphRowWritten',
  'textWritten',
  'glyphPrinted',
] as const;
const EVENTS = ['pinsChanged', 'clockRewound', ...STROBE_EVENTS] as const;

/** Each method passes its event on to the checks that listen to it, in their order. */
export type Emitter = Required<Pick<Check, (typeof EVENTS)[number]>>;

type EmitterClass = new (checks: readonly Check[]) => Emitter;

/** Runs that have the same checks share a class, and so its compiled code. */
const classes = new Map<string, EmitterClass>();

/**
 * The calls are written out as code, one for each listener, so that the JIT compiler can inline them.
 * With loops over the listeners, the `controller` benchmark takes over a third longer.
 * The code holds nothing but indices and the names of events.
 */
export function emitterFor(checks: readonly Check[]): Emitter {
  const fields = checks.map((_, index) => `this.c${index} = checks[${index}];`);
  const methods = EVENTS.map((event) => {
    const calls = checks.map((check, index) => (event in check ? `this.c${index}.${event}(a, b);` : ''));
    return `${event}(a, b) { ${calls.join('')} }`;
  });
  const code = `return class { constructor(checks) { ${fields.join('')} } ${methods.join('')} }`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const Class = classes.get(code) ?? (new Function(code) as () => EmitterClass)();
  classes.set(code, Class);
  return new Class(checks);
}
