// Vitest's runner, but what fails only for lack of an outside tool is skipped. Many files build firmware as they load,
// where vitest has no way to skip.
import { TestRunner } from 'vitest';
import { noteSkipped } from '../../scripts/lib/skipped.mjs';
import { hasTool, maySkip, toolWith } from '../../scripts/lib/test-tools.mjs';

function toolLackedBy({ message = '' }) {
  const [, started, named] = /^spawn(?:Sync)? (\S+) ENOENT|^This needs (\S+), which/.exec(message) ?? [];
  const tool = toolWith(started ?? named ?? '');
  return tool && !hasTool(tool) ? tool : undefined;
}

function skipIfToolIsMissing(task, what) {
  const tools = task.result?.state === 'fail' ? (task.result.errors ?? []).map(toolLackedBy) : [];
  if (!maySkip() || tools.length === 0 || !tools.every(Boolean)) return;
  task.mode = 'skip';
  task.result = { ...task.result, state: 'skip', errors: undefined, note: `${tools[0]} is missing` };
  noteSkipped(tools[0], `${task.file.name} (${what})`);
}

export default class extends TestRunner {
  onBeforeRunSuite(suite) {
    // A suite that has failed before it runs is a file that did not load.
    skipIfToolIsMissing(suite, 'the whole file');
    return super.onBeforeRunSuite(suite);
  }

  onAfterRunTask(test) {
    skipIfToolIsMissing(test, 'some tests');
    return super.onAfterRunTask(test);
  }

  onAfterRunSuite(suite) {
    skipIfToolIsMissing(suite, suite === suite.file ? 'the whole file' : 'some tests');
    return super.onAfterRunSuite(suite);
  }
}
