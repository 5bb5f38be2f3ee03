/** @module-tag live */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { printed } from './support/cli.js';
import { commitAll } from './support/git.js';
import { DEBIAN_12 } from './support/images.js';
import { CHECKOUT, copyCheckout } from './support/packed.js';
import { folderWith, offline } from './support/scenario.js';
import { programsWithoutNode } from './support/toolchains.js';

const INSTALL_MS = 600_000;
const PYTHON = join(CHECKOUT, '.venv/bin/python');
const sources = { 'a wheel': '', 'a git URL': '' };
let scratch: string;
let env: Record<string, string>;

beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), 'rolecall-python-'));
  const clone = join(scratch, 'clone');
  copyCheckout(clone);
  commitAll(clone, 'copy');
  env = {
    PATH: programsWithoutNode(join(scratch, 'programs')),
    GITHUB_ACTIONS: '',
    ROLECALL_CACHE_DIR: join(scratch, 'cache'),
    PIPX_HOME: join(scratch, 'pipx'),
    PIP_NO_COMPILE: '1',
  };
  await execa('pip', ['wheel', '--quiet', '--no-deps', '--wheel-dir', join(scratch, 'wheel'), clone], { env });
  sources['a wheel'] = `file://${join(scratch, 'wheel', readdirSync(join(scratch, 'wheel'))[0])}`;
  sources['a git URL'] = `git+file://${clone}`;
}, INSTALL_MS);

afterAll(() => rmSync(scratch, { recursive: true, force: true }), INSTALL_MS);

/** Each gives the folder of the command. ansible-core alone is enough here, and far quicker to install than the extra. */
const INSTALLERS = {
  async pip(home: string, source: string) {
    await execa(PYTHON, ['-m', 'venv', home], { env });
    await execa(join(home, 'bin/pip'), ['install', '--quiet', source, 'ansible-core'], { env });
    return join(home, 'bin');
  },
  async pipx(home: string, source: string) {
    const own = { ...env, PIPX_BIN_DIR: home, PIPX_MAN_DIR: home };
    await execa('pipx', ['install', '--force', '--preinstall', 'ansible-core', `rolecall @ ${source}`], { env: own });
    return home;
  },
  async uv(home: string, source: string) {
    const own = { ...env, UV_TOOL_DIR: join(home, 'tools'), UV_TOOL_BIN_DIR: home, UV_PYTHON: PYTHON };
    const extra = source.startsWith('git')
      ? ['--with', 'ansible-core', `rolecall @ ${source}`]
      : [`rolecall[ansible] @ ${source}`];
    await execa('uv', ['tool', 'install', '--quiet', ...extra], { env: own });
    return home;
  },
};

it.each(Object.keys(INSTALLERS).flatMap((tool) => Object.keys(sources).map((source) => [tool, source])))(
  '%s installs %s with no Node, and a native and a borrowed module pass',
  async (tool, source) => {
    const bin = await INSTALLERS[tool](join(scratch, `${tool}-${source.slice(2, 5)}`), sources[source]);
    const cwd = folderWith({
      'tasks/main.yml': `
        - get_url: { url: https://files.example.test/a, dest: /etc/a }
        - dpkg_selections: { name: sudo, selection: hold }`,
      'scenarios/default.yml': offline(`
        http: { https://files.example.test/a: { body: a } }
        sidecars: { db: { image: "${DEBIAN_12}", command: [sleep, "600"] } }`),
    });
    const { exitCode, all } = await execa(join(bin, 'rolecall'), ['test'], { cwd, env, reject: false, all: true });
    expect(exitCode, all).toBe(0);
    expect(all).toContain('borrowed the module ansible.builtin.dpkg_selections');
  },
  INSTALL_MS,
);

it('passes on arguments, exit codes, signals, the environment and the terminal', async () => {
  const command = join(scratch, 'pip-whe/bin/rolecall');
  const cwd = folderWith({
    'tasks/main.yml': `- assert: { that: "lookup('env', 'LC_CTYPE') == ''" }\n- ping:`,
    'scenarios/default.yml': offline(),
  });
  const options = { cwd, env: { ...env, LANG: 'C', LC_ALL: undefined, LC_CTYPE: undefined }, reject: false, all: true };
  expect(await execa(command, ['test', "it's ü"], options)).toMatchObject({
    exitCode: 2,
    all: expect.stringContaining("it's ü"),
  });
  const inTerminal = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', 'env', '-u', 'LC_CTYPE', command, 'test'];
  expect((await execa(PYTHON, inTerminal, { ...options, stdin: 'ignore' })).stdout).toMatch(/RUN .*1 passed/s);

  const watching = execa(command, ['test', '--watch'], options);
  await printed(watching, /Watching/);
  watching.kill('SIGTERM');
  expect((await watching).exitCode).toBe(130);
});
