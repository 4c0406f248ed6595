// What is installed on this computer, and what can therefore be run.
import type { Files } from '../../common/files';
import { joinPath } from '../../common/paths';
import type { Ability, DoctorReport, FoundTool } from '../../protocol-doctor';
import { type Computer, existing } from '../computer';
import { libraryOf } from '../libraries';
import { howToInstall, type Installable } from '../remedies';
import { COMPILERS } from '../toolchains/build-programs';
import { findToolchains, type Installed } from '../toolchains/table';
import { arduinoPackagesIn, librariesIn, libraryWith, platformioPackages } from './folders';
import { findTools } from './tools';

type Verdict = Omit<Ability, 'id' | 'name'>;

const AVR_BOARDS = 'arduino:avr';
const DISPLAY_LIBRARIES = ['LiquidCrystal', 'LiquidCrystal_I2C'];

const WITHOUT_TOOLS: Ability = {
  id: 'no-build',
  name: 'Scripts, captures, Python, and ELF or HEX files',
  ready: true,
  detail: 'These need no tools.',
};

const ANY_COMPILER: Installable[] = [...COMPILERS];

/** Each inner list is one need, which any of its tools meets. The first tool is the one to advise. */
const NEEDS: [id: string, name: string, needs: Installable[][]][] = [
  ['platformio', 'PlatformIO projects', [['platformio']]],
  ['avr', 'C for an AVR', [['avr-gcc']]],
  ['stm32', 'C for an STM32, in a Makefile or CMake project', [['arm-none-eabi-gcc']]],
  ['make', 'Makefile projects', [['make'], ANY_COMPILER]],
  ['cmake', 'CMake projects', [['cmake'], ['ninja', 'make'], ANY_COMPILER]],
];

export async function examine(computer: Computer, files: Files): Promise<DoctorReport> {
  const arduino = await findToolchains('arduino', computer);
  const tools = await findTools([...arduino, ...(await findToolchains('platformio', computer))], computer);
  const installations = await Promise.all(arduino.map((each) => readInstallation(each, computer, files)));
  const usable = installations.filter(({ file }) =>
    tools.some((tool) => tool.file === file && !tool.problem),
  );
  const obstacle = typeof computer.tools === 'string' ? computer.tools : undefined;
  const abilities = [WITHOUT_TOOLS];
  // No installation would help against an obstacle, so none is advised.
  if (!obstacle) {
    abilities.push(...(await sketchAbilities(usable, computer, files)));
    for (const [id, name, needs] of NEEDS)
      abilities.push({ id, name, ...(await judge(needs, tools, computer)) });
  }
  const packages = [
    ...installations.flatMap((each) => each.packages),
    ...(await platformioPackages(computer)),
  ];
  const folders = new Set(installations.flatMap(({ libraries }) => libraries));
  return {
    platform: computer.platform,
    obstacle,
    abilities,
    tools,
    boardPackages: [...new Map(packages.map((each) => [each.folder, each])).values()],
    libraryFolders: await Promise.all([...folders].map((folder) => librariesIn(folder, computer))),
  };
}

type Installation = Awaited<ReturnType<typeof readInstallation>>;

async function readInstallation({ toolchain, file }: Installed, computer: Computer, files: Files) {
  const { hardware = [], libraries = [] } = (await toolchain.folders?.(file, computer, files)) ?? {};
  const packages = await arduinoPackagesIn(await existing(hardware, computer), computer);
  // A board package brings libraries of its own, such as Wire.
  const bundled = packages
    .filter(({ name }) => name === AVR_BOARDS)
    .map(({ folder }) => joinPath(folder, 'libraries'));
  const hasAvr = bundled.length > 0;
  return {
    toolchain,
    file,
    packages,
    hasAvr,
    libraries: await existing([...libraries, ...bundled], computer),
  };
}

async function sketchAbilities(usable: Installation[], computer: Computer, files: Files): Promise<Ability[]> {
  const sketches = { id: 'arduino', name: 'Arduino sketches' };
  // A build, too, takes the first toolchain that has the board.
  const chosen = usable.find(({ hasAvr }) => hasAvr) ?? usable.at(0);
  if (!chosen) {
    const remedy = await howToInstall('arduino', computer);
    return [{ ...sketches, ready: false, detail: 'An Arduino toolchain is missing.', remedy }];
  }
  const { toolchain, file, hasAvr, libraries } = chosen;
  const advice = await toolchain.advice(file, computer, files);
  if (!hasAvr) {
    const detail = `${toolchain.name} lacks the board package ${AVR_BOARDS}.`;
    return [{ ...sketches, ready: false, detail, remedy: advice.board?.(AVR_BOARDS) }];
  }
  const abilities: Ability[] = [{ ...sketches, ready: true, detail: `Built with ${toolchain.name}.` }];
  for (const id of DISPLAY_LIBRARIES) {
    const [found, library] = [await libraryWith(`${id}.h`, libraries, computer), libraryOf(`${id}.h`)];
    abilities.push({
      id,
      name: `Sketches that include ${id}.h`,
      ready: found !== undefined,
      detail: found ? `The library is in ${found}` : 'The library is in none of the library folders.',
      remedy: found || !library ? undefined : advice.install(library),
    });
  }
  return abilities;
}

async function judge(needs: Installable[][], tools: FoundTool[], computer: Computer): Promise<Verdict> {
  const works = (name: string) => tools.some((tool) => tool.name === name && !tool.problem);
  const unmet = needs.find((choices) => !choices.some(works));
  if (!unmet) {
    // A project picks its own compiler, so only the tools that run it are named.
    const used = needs.filter((choices) => choices !== ANY_COMPILER).map((choices) => choices.find(works));
    return { ready: true, detail: `Built with ${used.join(' and ')}.` };
  }
  const isBroken = tools.some(({ name }) => name === unmet[0]);
  const detail = `The program ${unmet.join(' or ')} ${isBroken ? 'does not work' : 'is missing'}.`;
  // Which compiler helps depends on the user's chip, and each has a row of its own.
  if (unmet === ANY_COMPILER)
    return { ready: false, detail: 'The compiler for your chip is missing. See above.' };
  return { ready: false, detail, remedy: await howToInstall(unmet[0], computer) };
}
