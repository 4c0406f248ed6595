// Loads and activates the bundle named on the command line, and prints how long each took.
import Module, { createRequire } from 'node:module';

/** Takes any call, `new` or property, and as a list is empty: a window with nothing open. */
const anything = new Proxy(function () {}, {
  get: (_, key) =>
    key === Symbol.iterator ? function* () {} : key === Symbol.toPrimitive ? () => 0 : anything,
  apply: () => anything,
  construct: () => anything,
});

const load = Module._load;
// The bundle copies the module's own properties onto an heir of its prototype, where the stand-in answers for all.
Module._load = (name, ...rest) => (name === 'vscode' ? Object.create(anything) : load(name, ...rest));

const require = createRequire(import.meta.url);
const start = performance.now();
const { activate } = require(process.argv[2]);
const loaded = performance.now();
activate({ subscriptions: [], extensionUri: anything, workspaceState: anything, globalState: anything });
console.log(JSON.stringify({ loadMs: loaded - start, activateMs: performance.now() - loaded }));
// Timers that activation has set would go on to real work, which the stand-in cannot serve.
process.exit();
