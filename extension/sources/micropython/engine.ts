import { gunzipSync } from 'fflate';
import { InputError } from '../../common/input-error';
import type { Computer } from '../../project/computer';

const ASSET = 'micropython.wasm.gz';

/** MicroPython, compiled, and the Python that stands in for a board's own modules. */
export interface PythonEngine {
  module: WebAssembly.Module;
  /** The text of each stand-in module, by its path under stand-ins/. */
  standIns: ReadonlyMap<string, string>;
}

let loaded: PythonEngine | undefined;

export async function loadEngine(computer: Computer | undefined): Promise<PythonEngine> {
  if (loaded) return loaded;
  const packed = await computer?.readAsset?.(ASSET).catch(() => undefined);
  if (!packed)
    throw new InputError(`Python needs the file ${ASSET} beside the program's own. Install it again.`);
  const module = await WebAssembly.compile(gunzipSync(packed));
  const [section] = WebAssembly.Module.customSections(module, 'stand-ins');
  const standIns = JSON.parse(new TextDecoder().decode(section)) as [string, string][];
  return (loaded = { module, standIns: new Map(standIns) });
}
