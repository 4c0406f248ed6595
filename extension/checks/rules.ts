export type Severity = 'error' | 'warning' | 'info';

export const RULES = {
  'write-while-busy': 'error',
  'power-on-wait': 'error',
  'bus-timing': 'error',
  'expect-failed': 'error',
} as const satisfies Record<string, Severity>;

export type Rule = keyof typeof RULES;
