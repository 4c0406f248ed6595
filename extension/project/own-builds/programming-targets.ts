// A target's name tells what its commands may not: a script, a copy to a board's drive, or a rare programmer.
// `make --debug=b` names each target before and after its commands.
import { ECHOED_TEXT, ONLY_MENTIONS } from './programmers';

const TRACE =
  /^ *(?:GNU Make|Built for|Copyright|License|This (?:is|program)|There is|PARTICULAR|Reading|Updating|Re-executing|File|Prerequisite|Must remake|Successfully remade|Failed to remake|Giving up on|Target)\b.*\r?\n/gm;
const STARTS =
  /^ *Must remake target [`']((?:\w+[-_])?(?:flash|upload|program|burn|load|install|deploy|fuses?)(?:[-_]\w+)?)'/gim;
/** A target with such a name is harmless if it runs only these commands, which make files. */
const MAKES_FILES =
  /^\s*(?:"[^"]*|\S*?)(?:(?:avr|arm-none-eabi)-[\w+]+|\b(?:mkdir|rm|touch|cd|true))(?:\.exe)?"?(?:\s|$)/;
/** A sub-make, whose own commands follow, and make's messages. */
const FROM_MAKE = /^\s*\S*make\S*\s/;

export const withoutTrace = (traced: string) => traced.replace(TRACE, '');

/** The first target that is named for programming and does more than make files, as in `its target flash`. */
export function programmingTargetIn(traced: string): string | undefined {
  const harmless = [MAKES_FILES, FROM_MAKE, new RegExp(ONLY_MENTIONS), /^\s*$/];
  for (const { 0: start, 1: name, index } of traced.matchAll(STARTS)) {
    const rest = traced.slice(index + start.length).replace(/^.*/, '');
    const recipe = rest.split(new RegExp(`^.* target (?:file )?[\`']${name}'`, 'm'), 1)[0];
    const commands = withoutTrace(recipe)
      .replace(/\\\r?\n/g, ' ')
      .replace(ECHOED_TEXT, '$1$2 ')
      .split(/[\r\n;|]|&&/);
    if (commands.some((command) => !harmless.some((kind) => kind.test(`${command} `))))
      return `its target ${name}`;
  }
  return undefined;
}
