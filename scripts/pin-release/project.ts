// A user's project with the packed build installed, in which a release is recorded and replayed.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { execa } from 'execa';
import { commitAll } from '../../test/support/git.js';
import { CHECKOUT, install, pack } from '../../test/support/packed.js';

export interface Command {
  args: string[];
  /** Gets SIGINT once its scenario has made the file that STARTED_FILE names. */
  interrupt?: boolean;
}

export interface Outcome {
  exitCode: number | undefined;
  stdout: string;
  all: string;
}

const ENV = {
  PATH: join(CHECKOUT, '.venv/bin') + delimiter + process.env.PATH,
  ROLECALL_CACHE_DIR: join(CHECKOUT, '.cache/rolecall'),
  GITHUB_ACTIONS: '',
  GITHUB_STEP_SUMMARY: '',
  FORCE_COLOR: '',
  NO_COLOR: '1',
};

/** Packs this copy of the source, and installs it in `project` beside the checkout's Vitest and Node types. */
export async function installPacked(source: string, project: string): Promise<void> {
  await install(await pack(source, dirname(source)), project);
  for (const name of ['vitest', '@types/node']) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    rmSync(link, { recursive: true, force: true });
    symlinkSync(join(CHECKOUT, 'node_modules', name), link);
  }
}

/** Copies a release into a folder of the project, and gives its role's folder. The role gets a past to compare with. */
export function layOut(release: string, folder: string): string {
  cpSync(release, folder, { recursive: true });
  const role = join(folder, 'role');
  const defaults = join(role, 'defaults/main.yml');
  const current = readFileSync(defaults);
  writeFileSync(defaults, 'greeting: hello again\n');
  commitAll(role, 'earlier');
  writeFileSync(defaults, current);
  commitAll(role, 'current');
  return role;
}

export async function runRolecall(project: string, cwd: string, { args, interrupt }: Command): Promise<Outcome> {
  const started = join(project, 'started');
  if (interrupt) rmSync(started, { force: true });
  const env = { ...ENV, STARTED_FILE: started };
  const running = execa(join(project, 'node_modules/.bin/rolecall'), args, { cwd, env, reject: false, all: true });
  if (interrupt) {
    while (running.exitCode === null && running.signalCode === null && !existsSync(started)) await setTimeout(50);
    running.kill('SIGINT');
  }
  return running;
}

export function typeCheck(cwd: string, files: string[]): Promise<Outcome> {
  const flags = '--noEmit --strict --skipLibCheck --module nodenext --target esnext --types node'.split(' ');
  return execa(join(CHECKOUT, 'node_modules/.bin/tsc'), [...flags, ...files], { cwd, reject: false, all: true });
}

/** Runs the program of the release that is laid out in this folder. */
export function runProgram(folder: string): Promise<Outcome> {
  const config = join(folder, 'vitest.config.mjs');
  const test = { root: join(folder, 'program'), include: ['*.vitest.ts'], testTimeout: 120_000, maxWorkers: 1 };
  writeFileSync(config, `export default ${JSON.stringify({ cacheDir: join(folder, '.vite'), test })};`);
  const options = { cwd: join(folder, 'role'), env: ENV, reject: false, all: true } as const;
  return execa(join(CHECKOUT, 'node_modules/.bin/vitest'), ['run', '--config', config], options);
}
