// A source as tokens with its own macros expanded, so that an expression reads the same with or without a macro.

const TOKEN = /"(?:\\.|[^"\\\n]){0,200}"|'(?:\\.|[^'\\\n]){0,200}'|\w+|[=!|<>]=|&&|\|\||<<|>>|->|\S/g;
const DEFINE = /^\s*#\s*define\s+(\w+)(?:\(([^)]*)\))?(.*)/;
const MOST_DEPTH = 8;
/** Macros can multiply without end, so expansion stops once it has handled this many tokens. */
const MOST_EXPANDED_TOKENS = 200_000;

interface Macro {
  parameters?: string[];
  body: string[];
}

const tokenise = (text: string): string[] => text.match(TOKEN) ?? [];

/** For each `(`, where it closes. Every other entry is 0. */
export function closersOf(tokens: readonly string[]): Int32Array {
  const closers = new Int32Array(tokens.length);
  const open: number[] = [];
  for (const [at, token] of tokens.entries()) {
    if (token === '(') open.push(at);
    const opener = token === ')' ? open.pop() : undefined;
    if (opener !== undefined) closers[opener] = at;
  }
  return closers;
}

export function expandedTokens(source: string): string[] {
  const macros = new Map<string, Macro>();
  const code: string[] = [];
  for (const line of source.split('\n')) {
    const match = DEFINE.exec(line);
    const parameters = match?.at(2)?.split(',');
    if (match)
      macros.set(match[1], { parameters: parameters?.map((each) => each.trim()), body: tokenise(match[3]) });
    else if (!line.trimStart().startsWith('#')) code.push(line);
  }
  const expanded: string[] = [];
  let budget = MOST_EXPANDED_TOKENS;
  const expand = (tokens: readonly string[], depth: number) => {
    const closers = closersOf(tokens);
    for (let at = 0; at < tokens.length; at++) {
      const macro = depth < MOST_DEPTH && budget > 0 ? macros.get(tokens[at]) : undefined;
      if (!macro || (macro.parameters && !closers[at + 1])) {
        expanded.push(tokens[at]);
        continue;
      }
      const args: string[][] = [[]];
      const end = macro.parameters ? closers[at + 1] : at;
      for (let next = at + 2, nestedEnd = 0; next < end; next++) {
        nestedEnd = Math.max(nestedEnd, closers[next]);
        if (tokens[next] === ',' && next > nestedEnd) args.push([]);
        else args[args.length - 1].push(tokens[next]);
      }
      const body = macro.body.flatMap((token) => {
        const replacement = args[macro.parameters?.indexOf(token) ?? -1] ?? [token];
        return (budget -= replacement.length) > 0 ? replacement : [];
      });
      expand(body, depth + 1);
      at = end;
    }
  };
  expand(tokenise(code.join('\n')), 0);
  return expanded;
}
