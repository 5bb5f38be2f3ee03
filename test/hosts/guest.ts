import { execa } from 'execa';
import { packageFile } from '../../src/local/package-files.js';
import { rolecall } from '../support/cli.js';
import { DEBIAN_SERVER } from '../support/images.js';
import { type Files, folderWith } from '../support/scenario.js';

export const ENGINES = ['docker', 'rootless-docker', 'rootless-podman'];

async function guest(args: string[], input = ''): Promise<string> {
  return (await execa('bash', [packageFile('scripts/hosts/guest.sh'), ...args], { input })).stdout;
}

/** Runs a script as the guest's root. */
export const inGuest = (script: string): Promise<string> => guest(['ssh', 'sh', '-e'], script);

const urls = new Map<string, Promise<string>>();

export const GUEST_IMAGE = `docker.io/${DEBIAN_SERVER}`;

/** Runs `rolecall test` on one of the guest's engines, and never on this machine's. */
export async function testInGuest(engine: string, cwd: string, flags: string[] = []) {
  if (!urls.has(engine)) urls.set(engine, guest(['engine', engine]));
  const { exitCode, all } = await rolecall(cwd, ['test', ...flags], { env: { DOCKER_HOST: await urls.get(engine) } });
  return { exitCode, output: all };
}

export async function runInGuest(engine: string, files: Files, scenario: string) {
  const head = `targets: [{ name: guest, image: "${GUEST_IMAGE}" }]\nnetwork: none\ngather_facts: false\n`;
  const cwd = folderWith({ ...files, 'scenarios/default.yml': head + scenario.replace(/^ {6}/gm, '') });
  const run = () => testInGuest(engine, cwd);
  return { ...(await run()), again: run };
}
