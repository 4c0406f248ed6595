// Reads what a program's text reveals before it runs.

const STRING_OR_COMMENT = /("""[^]*?"""|'''[^]*?''')|("(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)|#.*/g;

/** Removes comments and docstrings. */
export const codeOf = (text: string) =>
  text.replace(STRING_OR_COMMENT, (_, long?: string, short?: string) => (long ? '""' : (short ?? '')));

/** The emitters for machine code are not in this MicroPython, and a function does the same without them. */
export const withoutEmitters = (text: string) =>
  text.replace(/^([ \t]*)@(?=micropython\.(?:native|viper)\b)/gm, '$1#');

/** The functions that a board would compile to machine code. */
export const nativeFunctionsOf = (code: string) =>
  Array.from(code.matchAll(/@micropython\.(?:native|viper)\s+def[ \t]+(\w+)/g), ([, name]) => name);

/** Dotted names that may be modules. A relative one keeps its leading dots. */
export function importsOf(code: string): string[] {
  const statements = code.matchAll(
    /(?:^|[;:])[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import\b[ \t]*(\([^)]*\)|[^\n;]*)/gm,
  );
  return [...statements].flatMap((match) => {
    const from = match.at(1);
    const names = match[2].split(',').flatMap((part) => /[\w.]+/.exec(part) ?? []);
    return from ? [from, ...names.map((name) => `${from.replace(/\.$/, '')}.${name}`)] : names;
  });
}
