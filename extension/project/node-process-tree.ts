// Ends a tool together with every process that it has started.
import type { Child, NodeModules } from './node-modules';

const HELPER = { encoding: 'latin1', windowsHide: true, timeout: 10_000 } as const;
const BAD_OPTION = 1;

/**
 * Asks the processes to end, so that make and gcc can delete their half-written files. The returned function
 * forces those that have not. Windows can only force.
 */
export function endProcessTree(node: NodeModules, child: Child): () => void {
  const { pid } = child;
  if (pid === undefined) return () => undefined;
  if (node.platform === 'win32') {
    // The number of a process that has ended may be another's by now.
    if (child.exitCode === null) endOnWindows(node, pid);
    return () => undefined;
  }
  const groups = processGroups(node, pid);
  const signalAll = (signal: string) => groups.forEach((group) => send(node, -group, signal));
  signalAll('SIGTERM');
  return () => signalAll('SIGKILL');
}

/** The tool leads a process group. Ninja, for one, gives each of its compilers another, which only `ps` shows. */
function processGroups(node: NodeModules, leader: number): Set<number> {
  const { stdout } = node.spawnSync('/bin/ps', ['-A', '-o', 'ppid=', '-o', 'pid=', '-o', 'pgid='], HELPER);
  return new Set([leader, ...descendants(stdout, leader).map(([, , group]) => group)]);
}

function endOnWindows(node: NodeModules, pid: number): void {
  // A bare name would be looked for in the current folder first.
  const system = node.paths.join(node.environment.SystemRoot ?? 'C:\\Windows', 'System32');
  const run = (name: string, ...args: string[]) =>
    node.spawnSync(node.paths.join(system, name), args, HELPER);
  const { status } = run('taskkill.exe', '/T', '/F', '/PID', String(pid));
  // Wine's taskkill has no /T.
  if (status === BAD_OPTION && send(node, pid, 0)) {
    const { stdout } = run('wbem/wmic.exe', 'process', 'get', 'ParentProcessId,ProcessId');
    for (const [, each] of descendants(stdout?.replaceAll('\0', ''), pid)) send(node, each, 'SIGKILL');
  }
  send(node, pid, 'SIGKILL');
}

/** The rows below `root`, in a table whose rows begin with a parent's number and a process's. */
function descendants(table: string | null | undefined, root: number): number[][] {
  const rows = (table ?? '').split('\n').map((line) => (line.match(/\d+/g) ?? []).map(Number));
  const found = new Set([root]);
  for (const ancestor of found) for (const [parent, pid] of rows) if (parent === ancestor) found.add(pid);
  return rows.filter(([parent]) => found.has(parent));
}

/** Returns false if the process has ended already. */
function send({ process }: NodeModules, pid: number, signal: string | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}
