import { version } from '../../package.json';
import { DebugAdapter } from '../debug/adapter';
import { describeError, didYouMean, InputError } from '../common/input-error';
import { UNUSABLE_INPUT } from './arguments';
import { computer } from './computer';
import { files } from './disk';
import { doctorCommand } from './doctor';
import { explainCommand } from './explain';
import { glyphsCommand } from './glyphs';
import { HELP } from './help';
import { runCommand } from './run';
import { testCommand } from './test';
import { print, printError } from './terminal';

const COMMANDS = new Map<string, (args: string[]) => Promise<number> | number>([
  ['run', runCommand],
  ['test', testCommand],
  ['glyphs', glyphsCommand],
  ['explain', explainCommand],
  ['doctor', doctorCommand],
  ['dap', serveDebugAdapter],
]);

function serveDebugAdapter(): number {
  const adapter = new DebugAdapter({ files, load: (_, work) => work({ computer }) });
  process.stdout.on('error', () => process.exit());
  process.stdin.on('end', () => adapter.dispose());
  adapter.start(process.stdin, process.stdout);
  return 0;
}

async function main(args: string[]): Promise<number> {
  const name = args.at(0);
  if (name === '--version' || name === '-v') {
    print(version);
    return 0;
  }
  if (name === 'help' || args.includes('--help') || args.includes('-h')) {
    print(HELP);
    return 0;
  }
  if (name === undefined) throw new InputError(HELP);
  const command = COMMANDS.get(name);
  if (!command && /^[^-].*[./\\]/.test(name))
    throw new InputError(`'${name}' is not a command. To run that file: lcdsim run ${name}`);
  if (!command)
    throw new InputError(
      `'${name}' is not a command.${didYouMean(name, COMMANDS.keys())} See: lcdsim --help`,
    );
  return command(args.slice(1));
}

// Node would print a stack trace for an exception in a timer or a listener.
process.on('uncaughtException', (error) => {
  printError(describeError(error));
  process.exit(UNUSABLE_INPUT);
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    printError(describeError(error));
    process.exitCode = UNUSABLE_INPUT;
  },
);
