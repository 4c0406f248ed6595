// A stand-in for arduino-cli 1.5. Each step names the file of its source that it follows.
import { posix } from 'node:path';
import { parseArgs } from 'node:util';
import { load } from 'js-yaml';

const text = { type: 'string' };
const texts = { type: 'string', multiple: true };
/** internal/cli/compile/compile.go. Any other flag is refused. */
const FLAGS = {
  fqbn: text,
  profile: text,
  port: text,
  'build-path': text,
  'config-file': text,
  libraries: texts,
  'build-property': texts,
};
/** Some of the boards.txt of arduino:avr. */
const AVR_BOARDS = /^(?:uno|unomini|nano|diecimila|mini|pro|mega|megaADK|leonardo|micro|atmegang)$/;

/** pflag reads each value of a StringSlice as a line of CSV. */
const csvFields = (line) =>
  Array.from(
    line.matchAll(/"((?:[^"]|"")*)"|[^,]+/g),
    ([all, quoted]) => quoted?.replaceAll('""', '"') ?? all,
  );

/** internal/cli/configuration: the environment comes before the file, and the built-in folder has no default. */
function directories(configFile, environment, platform, yaml) {
  const home = platform === 'win32' ? environment.USERPROFILE : environment.HOME;
  const usualData = {
    linux: `${home}/.arduino15`,
    darwin: `${home}/Library/Arduino15`,
    win32: `${environment.LOCALAPPDATA}/Arduino15`,
  }[platform];
  const data = environment.ARDUINO_DATA_DIR ?? environment.ARDUINO_DIRECTORIES_DATA;
  const set = yaml(
    configFile ?? environment.ARDUINO_CONFIG_FILE ?? `${data ?? usualData}/arduino-cli.yaml`,
  ).directories;
  return {
    data: data ?? set?.data ?? usualData,
    user:
      environment.ARDUINO_DIRECTORIES_USER ??
      set?.user ??
      `${home}/${platform === 'linux' ? '' : 'Documents/'}Arduino`,
    builtin: environment.ARDUINO_DIRECTORIES_BUILTIN_LIBRARIES ?? set?.builtin?.libraries,
  };
}

/** The result says which folder each header in angle brackets came from. */
export function arduinoCli({ args, environment }, { contents, compiler, computer }) {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  const [verb, sketch] = positionals;
  const yaml = (path) => load(String(contents[path] ?? '')) ?? {};
  if (values.profile && values.libraries)
    return { error: 'You cannot use the --libraries flag while compiling with a profile.' };

  // internal/arduino/sketch/sketch.go
  const main = ['ino', 'pde']
    .map((end) => `${sketch}/${posix.basename(sketch)}.${end}`)
    .find((path) => path in contents);
  if (verb !== 'compile' || !main) return { error: "Can't open sketch: main file missing from sketch" };
  const project = yaml(`${sketch}/sketch.${`${sketch}/sketch.yaml` in contents ? 'yaml' : 'yml'}`);

  // compile.go takes the default profile when none is given.
  const profileName = values.profile ?? project.default_profile;
  const profile = project.profiles?.[profileName];
  if (values.profile && !profile) return { error: `Profile '${profileName}' not found` };

  // internal/cli/arguments/port.go, with no board plugged in.
  const [port, protocol] = [
    profile?.port ?? project.default_port,
    profile?.protocol ?? project.default_protocol,
  ];
  if (!values.port && port && protocol)
    return { error: `Error getting port metadata: port not found: ${port} ${protocol}` };

  // commands/instances.go loads only a profile's own platforms, and commands/service_compile.go finds the board.
  const folders = directories(
    values['config-file'],
    { ...computer.environment, ...environment },
    computer.platform,
    yaml,
  );
  const [vendor, architecture, board] = values.fqbn.split(':');
  const platform = `${vendor}:${architecture}`;
  const isLoaded = profile?.platforms?.some((each) => each.platform.split(' ')[0] === platform) ?? true;
  if (platform !== 'arduino:avr' || contents.noCores || !isLoaded)
    return { error: `Error during build: Platform '${platform}' not found: platform not installed` };
  if (!AVR_BOARDS.test(board))
    return { error: `Error during build: Invalid FQBN: board ${platform}:${board} not found` };

  // LibrariesLoader in internal/arduino/builder/internal/detector. With a profile, its libraries are the only ones.
  const stores = [
    ...(values.libraries ?? []).flatMap(csvFields),
    `${folders.user}/libraries`,
    folders.builtin,
  ];
  const libraryOf = (name) =>
    profile
      ? profile.libraries
          ?.map((each) => (each.dir ? posix.resolve(sketch, each.dir) : each))
          .find((each) => each.startsWith(`${name} (`) || `${each}/${name}.h` in contents)
      : stores.map((store) => `${store}/${name}`).find((library) => `${library}/src/${name}.h` in contents);
  const wanted = Array.from(String(contents[main]).matchAll(/#include <(\w+)\.h>/g), ([, name]) => name);
  const missing = wanted.find((name) => !libraryOf(name));
  if (missing) return { error: `${main}:1:10: fatal error: ${missing}.h: No such file or directory` };

  const name = `${posix.basename(main)}.elf`;
  // As with `always_export_binaries: true` in the user's settings.
  if (environment.ARDUINO_SKETCH_ALWAYS_EXPORT_BINARIES !== 'false') contents[`${sketch}/build/${name}`] = '';
  const hasLines = ['cpp', 'c.elf'].every((step) =>
    values['build-property'].some((property) =>
      property.startsWith(`compiler.${step}.extra_flags=-gdwarf-4`),
    ),
  );
  return {
    error: compiler(values.fqbn, main),
    elf: `${values['build-path']}/${name}`,
    board: values.fqbn,
    hasLines,
    profile: profileName,
    data: folders.data,
    libraries: wanted.map(libraryOf),
  };
}
