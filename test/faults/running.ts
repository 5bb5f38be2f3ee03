import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { listContainers } from '../../src/host/docker/containers/leftovers.js';
import { removeContainer, removeNetwork } from '../../src/host/docker/containers/removal.js';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { LABELS } from '../../src/host/docker/labels.js';
import { rolecall } from '../support/cli.js';
import { offline, writeFiles } from '../support/scenario.js';

export const docker = await connectDocker();
export const PATIENTLY = { timeout: 120_000, interval: 50 };

/** A scenario that spends no time on facts. */
export const lean = (rest = '') => `${offline(rest)}\ngather_facts: false\n`;

/** Starts `rolecall test` in a folder from `folderWith`. Whatever it leaves is removed when the test ends. */
export function startRun(folder: string, args: string[] = [], env = {}) {
  const own = join(dirname(folder), Math.random().toString(36).slice(2, 8));
  writeFiles(own, { 'tmp/.keep': '' });
  const reportFile = join(own, 'report.json');
  const process = rolecall(folder, ['test', '--reporter', `json=${reportFile}`, ...args], {
    env: { TMPDIR: join(own, 'tmp'), ...env },
  });
  const isOurs = (labels = {}) => labels[LABELS.owner]?.startsWith(`${process.pid} `);
  const containers = async () => (await listContainers(docker)).filter(({ labels }) => isOurs(labels));
  const networks = async () =>
    (await docker.call((client) => client.listNetworks())).filter(({ Labels }) => isOurs(Labels ?? {}));
  onTestFinished(async () => {
    process.kill('SIGKILL');
    await process;
    for (const { name } of await containers()) await removeContainer(docker, name);
    for (const { Name } of await networks()) await removeNetwork(docker, Name);
  });

  const runs = ({ name }, command: string) =>
    docker
      .call((client) => client.getContainer(name).top())
      .then(
        ({ Processes }) => Processes?.some((columns) => columns.at(-1) === command),
        () => false,
      );

  return {
    process,
    containers,
    reportFile,
    /** Waits until a container runs this command line, and gives that container. */
    async reaches(command: string) {
      for (; ; await new Promise((resolve) => setTimeout(resolve, 100))) {
        if (process.exitCode !== null) throw new Error(`It ended before "${command}":\n${(await process).all}`);
        for (const container of await containers()) if (await runs(container, command)) return container;
      }
    },
    /** Waits for its end, by when nothing of it may be left. */
    async ended() {
      const { exitCode, all } = await process;
      expect(all).not.toMatch(/^\s+at .*:\d+:\d+\)?$/m);
      expect([...(await containers()), ...(await networks())]).toEqual([]);
      expect(readdirSync(join(own, 'tmp'))).toEqual(['.keep']);
      expect(readdirSync(own).filter((name) => name.endsWith('.tmp'))).toEqual([]);
      const report = existsSync(reportFile) ? JSON.parse(readFileSync(reportFile, 'utf8')) : undefined;
      return { exitCode, output: String(all), report };
    },
  };
}

export const statusesIn = (report) => Object.fromEntries(report.results.map((job) => [job.scenario, job.status]));
