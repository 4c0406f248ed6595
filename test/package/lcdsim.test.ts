// Installs the command as its users do, in a project that knows nothing of this checkout.
import { execSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { copyOfSources, inRoot, makeTempFolder } from '../../scripts/lib/project.mjs';

// `npm test` hands down its settings, this checkout's place among them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package_|config_local_prefix)|GIT_)/.test(name)),
);
const shell = (command, cwd) => execSync(command, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function tarballOf(sources) {
  symlinkSync(inRoot('node_modules'), join(sources, 'node_modules'), 'junction');
  shell('npm pack', sources);
  return join(
    sources,
    readdirSync(sources).find((name) => name.endsWith('.tgz')),
  );
}

function gitUrlOf(sources) {
  shell('git init', sources);
  shell('git add .', sources);
  shell(
    'git -c user.name=Test -c user.email=test@example.com -c commit.gpgSign=false commit -m Sources',
    sources,
  );
  return `git+${pathToFileURL(sources).href}`;
}

describe.each([
  ['npm pack', tarballOf],
  ['a git URL', gitUrlOf],
])('lcdsim installed from %s', (_, packageOf) => {
  let project;
  const lcdsim = (args) => shell(`npm exec --no -- lcdsim ${args}`, project);

  beforeAll(() => {
    project = makeTempFolder('user');
    writeFileSync(join(project, 'package.json'), '{}');
    const sources = copyOfSources('sources');
    try {
      shell(`npm install --prefer-offline --no-audit --no-fund "${packageOf(sources)}"`, project);
    } finally {
      rmSync(sources, { recursive: true, force: true });
    }
  });
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  test('brings no other package with it', () => {
    const packages = readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'));
    expect(packages).toEqual(['hd44780-debugger']);
  });

  test('runs a script', () => {
    writeFileSync(join(project, 'hello.lcd'), 'init\nprint "Installed"\n');
    expect(lcdsim('run hello.lcd')).toContain('Installed');
  });

  test('runs firmware', () => {
    cpSync(inRoot('examples/thermostat/thermostat.elf'), join(project, 'thermostat.elf'));
    expect(lcdsim('run thermostat.elf --module 16x2 --until 500ms')).toContain('Target 21 C');
  });

  test('explains a finding', () => {
    const page = readFileSync(inRoot('docs/rules/write-while-busy.md'), 'utf8');
    expect(lcdsim('explain write-while-busy')).toContain(page);
  });
});
