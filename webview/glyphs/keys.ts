export const COMMAND_KEY = navigator.userAgent.includes('Mac') ? 'Meta' : 'Control';

export const isTyping = (target: EventTarget | null) =>
  target instanceof Element && target.matches('textarea, select, input[type="text"]');

/** A key as shortcuts name it. On a layout without Latin letters, that is the letter in the same place. */
export function keyName({ key, code }: KeyboardEvent): string {
  if (key === 'Backspace') return 'Delete';
  if (key.length > 1) return key;
  return /[ -~]/.test(key) ? key.toUpperCase() : code.replace(/^(Key|Digit)/, '');
}

/** Keeps a key from VS Code, which would act on it too. */
export function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
