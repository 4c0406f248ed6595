import { hasTool, howToGet } from '../../scripts/lib/test-tools.mjs';

/**
 * Ends a test, a hook or a file that cannot go on without these tools. The runner then marks it as skipped.
 * A test that starts a tool with `execFileSync` gets the same without this call.
 */
export function needs(...tools) {
  const missing = tools.find((tool) => !hasTool(tool));
  if (missing) throw new Error(`This needs ${missing}, which is missing. ${howToGet(missing)}`);
}
