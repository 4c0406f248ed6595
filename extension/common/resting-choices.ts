// The resting levels that the user has picked in the panel. They are kept as one text, such as `D2=high,D3=low`.

export const readRestingChoices = (text = ''): Map<string, string> =>
  new Map(Array.from(text.matchAll(/(\w+)=(high|low)/g), ([, pin, level]) => [pin, level]));

export const spellRestingChoices = (levels: ReadonlyMap<string, string>): string =>
  Array.from(levels, (choice) => choice.join('=')).join();

/** Lays the panel's choices over a launch's options. Each resting level becomes a button, named after its pin. */
export function withChoices<Launch extends object>(
  launch: Launch,
  { rests, ...options }: Partial<Record<string, string>>,
): Launch {
  const buttons = Array.from(
    readRestingChoices(rests),
    ([pin, level]) => `button pin=${pin} rests=${level} name=${pin}`,
  );
  const { parts } = launch as { parts?: unknown };
  return { ...launch, ...options, ...(buttons.length > 0 && { parts: [parts ?? [], buttons].flat() }) };
}
