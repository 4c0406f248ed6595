// Weighs the evidence of a run's set-up in the order of trust: given, project, program, traffic, assumed.
import type { BoardParts } from '../board/inputs';
import type { Mismatch } from '../board/mismatch';
import type { Wiring } from '../board/wiring';
import type { Evidence } from '../common/evidence';
import { type Fact, factOf } from '../common/fact';
import { hex } from '../common/format';
import type { Setup } from '../common/setup';
import { TimeSlicer } from '../common/time-slicer';
import { DEFAULT_MODULE, findModule, PLAIN_MODULES, TWO_CONTROLLER_MODULE } from '../display/catalogue';
import type { Strobe } from '../display/display';
import { type Module, underConditions, withoutTiming } from '../display/module';
import { findRomId } from '../display/rom';
import type { ProjectSettings } from '../project/settings';
import type { RunComment } from '../views/vcd-writer';
import type { Loader } from './loader';
import { boardParts } from './parts/table';
import { checkDrawnPins } from './project';
import type { RunRequest } from './request';
import { decideSensors } from './sensor-trials';
import { GlassTrial } from './traffic/glass-trial';
import { RomGuess, romOfText } from './traffic/guess-rom';
import { SizeGuess } from './traffic/guess-size';
import { drivenInstead } from './traffic/mismatch';
import { findWirings, type TrialProgram } from './traffic/probe';
import { chooseWiring, spellWiring, summariseWiring } from './wiring-text';

type GlassFacts = Pick<Setup, 'module' | 'rom'>;

/** What is known of firmware or of a Python program. The functions are called after a trial has run. */
export interface ProgramEvidence {
  project: ProjectSettings;
  program: TrialProgram;
  declaredSize(): Fact<{ columns: number; rows: number }> | undefined;
  /** Whether Cyrillic text may come after the first screen. */
  holdsCyrillic(): boolean;
  processor(): Pick<Setup, 'mcu' | 'clock' | 'crystal'>;
}

export interface CaptureEvidence {
  /** The comment in a file that was exported from a run. */
  exported?: RunComment;
  wiring: Wiring;
  /** How the wiring was found, unless it was given. */
  how?: string;
  play: (onTransfer: (strobe: Strobe) => void) => Promise<unknown>;
}

export interface ResolvedSetup {
  setup: Setup;
  module: Module;
  wiring: Fact<Wiring>;
  mismatch?: Mismatch;
}

export async function resolveProgram(
  request: RunRequest,
  evidence: ProgramEvidence,
  loader: Loader,
): Promise<ResolvedSetup> {
  const slicer = new TimeSlicer(loader);
  const { project } = evidence;
  const program = { ...evidence.program, untilNs: request.firmwareUntilNs };
  const wiring = await resolveWiring(request, { ...evidence, program }, loader, slicer);
  const hasTwoEnables = wiring.value.pins.e2 !== undefined;
  // A diagram's ROM and colours belong to its module, so a given module replaces them too.
  const drawn = request.glass.module === undefined ? project : undefined;
  const former = request.asFirstRelease
    ? hasTwoEnables
      ? TWO_CONTROLLER_MODULE
      : DEFAULT_MODULE
    : undefined;
  const stated = { module: drawn?.module ?? factOf(former, 'assumed'), rom: drawn?.rom };
  const glass = await resolveGlass(request, stated, async (needsRom) => {
    const trial = new GlassTrial(program, wiring.value);
    await trial.runToFirstText(slicer);
    const module = hasTwoEnables
      ? factOf('40x4', 'traffic', 'two enable lines')
      : moduleOfSize(evidence.declaredSize());
    if (!module || (needsRom && evidence.holdsCyrillic())) await trial.runToEnd(slicer);
    return { module, size: trial.size, rom: trial.rom };
  });
  const setup = {
    ...glass,
    ...evidence.processor(),
    wiring: { ...wiring, value: summariseWiring(wiring.value) },
  };
  await decideSensors(program, wiring.value, slicer);
  const mismatch = await findMismatch(request, wiring, program, loader, slicer);
  const module = moduleOf(glass, request.conditions);
  return { setup, module: { ...module, look: drawn?.look ?? module.look }, wiring, mismatch };
}

export async function resolveCapture(
  request: RunRequest,
  { exported, wiring, how, play }: CaptureEvidence,
): Promise<Pick<ResolvedSetup, 'setup' | 'module'>> {
  const inComment = (value?: string) => factOf(value, 'program', 'a comment in the file');
  const stated = { module: inComment(exported?.module), rom: inComment(exported?.rom) };
  const glass = await resolveGlass(request, stated, async () => {
    const [size, rom] = [new SizeGuess(), new RomGuess()];
    await play((strobe) => [size, rom].forEach(({ add }) => add(strobe)));
    return { module: wiring.pins.e2 === undefined ? undefined : factOf('40x4', 'traffic'), size, rom };
  });
  const { oscillatorKHz = exported?.oscillatorKHz } = request.conditions;
  return {
    setup: {
      ...glass,
      wiring: { value: summariseWiring(wiring), from: how ? 'traffic' : 'given', because: how },
    },
    module: moduleOf(glass, { ...request.conditions, oscillatorKHz }),
  };
}

/** The part `none` also leaves out the parts of a diagram. */
export function resolveParts(
  { parts }: RunRequest,
  project: ProjectSettings,
  evidence: Evidence,
): BoardParts {
  const isNone = parts.some(({ text }) => text.trim().toLowerCase() === 'none');
  return boardParts(isNone ? parts : [...parts, ...project.parts], evidence);
}

/** `observe` plays the traffic, which takes time, so it is called only if neither the options nor a file name the module. */
async function resolveGlass(
  { glass, asFirstRelease }: RunRequest,
  stated: Partial<GlassFacts>,
  observe: (needsRom: boolean) => Promise<{ module?: Fact<string>; size: SizeGuess; rom: RomGuess }>,
): Promise<GlassFacts> {
  const module = factOf(glass.module, 'given') ?? stated.module;
  const rom = factOf(glass.rom, 'given') ?? stated.rom;
  if (module) return { module, rom: rom ?? { ...module, value: findModule(module.value).rom } };
  const seen = await observe(!rom);
  const { size } = seen.size;
  return {
    module: seen.module ?? factOf(size?.name, 'traffic', size?.because) ?? { value: '16x2', from: 'assumed' },
    rom: rom ?? romOfText(seen.rom.isCyrillic && !asFirstRelease),
  };
}

/**
 * Most libraries take any size and use little of it, so working programs declare sizes that nobody makes, such as
 * 4x5. Such sizes say nothing of the glass, and nor does 40x4 with one enable line.
 */
function moduleOfSize(size: Fact<{ columns: number; rows: number }> | undefined): Fact<string> | undefined {
  const name = size ? `${size.value.columns}x${size.value.rows}` : '';
  return size && PLAIN_MODULES.includes(name) && name !== '40x4' ? { ...size, value: name } : undefined;
}

function moduleOf({ module, rom }: GlassFacts, conditions: RunRequest['conditions']): Module {
  const real = underConditions({ ...findModule(module.value), rom: findRomId(rom.value) }, conditions);
  return conditions.timingOff ? withoutTiming(real) : real;
}

const isGiven = ({ pins, i2c, adapter }: RunRequest['wiring']) => (pins ?? i2c ?? adapter) !== undefined;

async function resolveWiring(
  { wiring }: RunRequest,
  { project, program }: ProgramEvidence,
  loader: Loader,
  slicer: TimeSlicer,
): Promise<Fact<Wiring>> {
  const drawn = isGiven(wiring) ? undefined : project.wiring;
  if (drawn) checkDrawnPins(drawn, program.pinout);
  const found = await findWirings(program, drawn?.value ?? wiring, slicer);
  const value = await chooseWiring(firstOfSeveralDisplays(found), loader);
  if (wiring.pins) return { value, from: 'given' };
  if (drawn) return { ...drawn, value };
  if (value.assumed) return { value, from: 'assumed', because: value.assumed };
  return { value, from: value.declared ? 'program' : 'traffic' };
}

/** Traffic that is a display's at each of several addresses leaves no doubt: there are several displays. */
function firstOfSeveralDisplays(found: Wiring[]): Wiring[] {
  const addresses = [...new Set(found.flatMap(({ i2c }) => i2c ?? []))];
  if (found.length < 2 || addresses.length < found.length) return found;
  const assumed = `the program drives displays at ${addresses.map((each) => hex(each)).join(' and ')}, and the option i2c picks one`;
  return [{ ...found[0], assumed, otherDisplays: addresses.slice(1) }];
}

/** Checks a wiring that the options or the project state against the one that the program drives. */
async function findMismatch(
  { wiring, ignore }: RunRequest,
  { value, from, because }: Fact<Wiring>,
  program: TrialProgram,
  loader: Loader,
  slicer: TimeSlicer,
): Promise<Mismatch | undefined> {
  // What was left to the search, and found by it, is what the program drives.
  const wasFound = value.tried === true && wiring.pins?.e === undefined;
  if (ignore.includes('wiring-mismatch') || wasFound || !(from === 'project' || isGiven(wiring)))
    return undefined;
  const driven = await drivenInstead(program, value, slicer);
  const givenBy = (from === 'project' ? because : undefined) ?? 'the options';
  return driven && { driven, spelled: spellWiring(driven, loader), givenBy };
}
