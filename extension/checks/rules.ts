import { misspelt, suggest } from '../common/input-error';

export type Severity = 'error' | 'warning' | 'info';

/** Each rule has a page of its name in docs/rules. The names are a promise to users: never change one. */
export const RULES = {
  'write-while-busy': 'error',
  'power-on-wait': 'error',
  'bus-timing': 'error',
  'nibble-sync': 'error',
  'bus-contention': 'error',
  'expect-failed': 'error',
  'pin-conflict': 'error',
  'pin-not-output': 'error',
  'wiring-mismatch': 'error',
  'short-delays': 'error',
  'slow-clock': 'warning',
  'warm-reset': 'warning',
  'text-into-cgram': 'warning',
  'glyph-unaligned': 'warning',
  'undefined-glyph': 'warning',
  'utf8-bytes': 'warning',
  'row-overflow': 'info',
  'offscreen-write': 'info',
  'address-gap': 'warning',
  'one-line-mode': 'warning',
  'display-off': 'warning',
  'uninitialised-controller': 'warning',
  'stale-read': 'warning',
  'leftover-text': 'warning',
  flicker: 'warning',
  'glyph-overwritten': 'warning',
  'backlight-off': 'warning',
  'clock-mismatch': 'error',
  'interrupted-write': 'error',
  'stuck-in-interrupt': 'error',
  'stack-overflow': 'error',
  'unexpected-reset': 'warning',
  'printf-float': 'warning',
  'bad-string': 'warning',
  'no-answer': 'warning',
  'hard-fault': 'error',
  'error-handler': 'error',
  'no-tick': 'error',
} as const satisfies Record<string, Severity>;

export type Rule = keyof typeof RULES;

export const isRule = (name: unknown): name is Rule => typeof name === 'string' && Object.hasOwn(RULES, name);

export function findRule(name: string): Rule {
  if (isRule(name)) return name;
  throw misspelt(
    suggest(name, Object.keys(RULES)),
    (hint) => `'${name}' is not a rule.${hint} The rules are listed by: lcdsim explain`,
  );
}
