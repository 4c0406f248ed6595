// The programs that builds would use, and their versions.
import { describeError } from '../../common/input-error';
import { folderOf } from '../../common/paths';
import type { FoundTool } from '../../protocol-doctor';
import type { Computer } from '../computer';
import { BUILD_PROGRAMS, findBuildProgram } from '../toolchains/build-programs';
import type { Installed } from '../toolchains/table';

const PATIENCE_MS = 5000;
const VERSION_ARGUMENT: Partial<Record<string, string>> = {
  'arduino-cli': 'version',
  'arduino-builder': '-version',
};

export async function findTools(toolchains: Installed[], computer: Computer): Promise<FoundTool[]> {
  const found = toolchains.map(({ toolchain, file }) => ({ name: toolchain.program, file }));
  for (const name of Object.keys(BUILD_PROGRAMS) as (keyof typeof BUILD_PROGRAMS)[]) {
    const file = await findBuildProgram(name, computer);
    if (file) found.push({ name, file });
  }
  return Promise.all(found.map(async (tool) => ({ ...tool, ...(await askVersion(tool, computer)) })));
}

async function askVersion({ name, file }: FoundTool, { tools }: Computer): Promise<Partial<FoundTool>> {
  if (typeof tools === 'string') return {};
  const deadline = Date.now() + PATIENCE_MS;
  const isLate = () => Date.now() > deadline;
  try {
    const command = { file, args: [VERSION_ARGUMENT[name] ?? '--version'] };
    const { ok, output } = await tools.run(command, folderOf(file), isLate);
    const lines = output.trim().split(/\r?\n/);
    if (!ok) return { problem: lines.at(-1)?.slice(0, 200) || 'It failed and printed nothing.' };
    // gcc names its distribution, with a number of its own, in brackets before its version.
    return { version: /\d+(?:\.\d+)+/.exec(lines[0].slice(0, 200).replace(/\(.*\)/, ''))?.[0] };
  } catch (error) {
    // A tool that is slow to answer may well work.
    return isLate() ? {} : { problem: describeError(error) };
  }
}
