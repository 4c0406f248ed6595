import { InputError } from '../common/input-error';
import { examine } from '../project/doctor/examine';
import type { Ability, DoctorReport } from '../protocol-doctor';
import { readArguments } from './arguments';
import { computer } from './computer';
import { files } from './disk';
import { print } from './terminal';

export async function doctorCommand(args: string[]): Promise<number> {
  const { options, paths } = readArguments('doctor', args, [], ['json'], 'any');
  if (paths.length > 0)
    throw new InputError(
      'lcdsim doctor checks this computer, and takes no file. To run one: lcdsim run FILE',
    );
  const report = await examine(computer, files);
  print(options.json ? JSON.stringify(report, undefined, 2) : describeReport(report));
  return 0;
}

function describeReport({ abilities, tools, boardPackages, libraryFolders }: DoctorReport): string {
  const named = (name: string, version = '') => `${name} ${version}`.padEnd(27);
  const sections = {
    Tools: tools.flatMap(({ name, version, file, problem }) => [
      `${named(name, version)} ${file}`,
      ...(problem ? [`  It does not work: ${problem}`] : []),
    ]),
    'Board packages': boardPackages.map(({ name, version, folder }) => `${named(name, version)} ${folder}`),
    'Library folders': libraryFolders.flatMap(({ folder, libraries }) => [
      folder,
      `  ${libraries.join(', ') || 'It is empty.'}`,
    ]),
    'What can be run': abilities.flatMap(describeAbility),
  };
  return Object.entries(sections)
    .map(([title, lines]) => [title, ...(lines.length > 0 ? lines : ['None found'])].join('\n  '))
    .join('\n\n');
}

/** A command has a line to itself, so that it is easy to copy. */
const describeAbility = ({ name, ready, detail, remedy }: Ability) => [
  `${ready ? 'yes' : 'NO '}  ${name}. ${detail}`,
  ...(remedy ? [`       ${remedy.words}${remedy.command ? ':' : ''}`] : []),
  ...(remedy?.command ? [`         ${remedy.command}`] : []),
];
