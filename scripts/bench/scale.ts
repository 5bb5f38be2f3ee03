import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Report } from '../../src/model/results.js';
import { atMost, type Figure, median, REPEATS, repeat, type Section, spread } from './figures.js';
import { roleWith, type Tested, timedTest } from './processes.js';
import { QUIET_FILES, QUIET_TASKS } from './tasks.js';

const MOST_MEGABYTES = 300;
const ONE_RUN = 'gather_facts: false\nexpect: { idempotent: false }';

interface Growth {
  what: string;
  size: number;
  /** Of the larger size. */
  repeats: number;
  role(size: number): string;
  count(report: Report): number | undefined;
}

const firstTasks = (report: Report) => report.results[0]?.runs[0]?.tasks;
const { file, stat, copy, template, lineinfile } = QUIET_TASKS;
const MIX = [file, stat, copy, template, lineinfile];

const GROWTHS: Growth[] = [
  {
    what: 'tasks',
    size: 5000,
    repeats: 1,
    role(size) {
      const tasks = Array.from({ length: size }, (_, index) => `- name: Task ${index}\n  ${MIX[index % MIX.length]}\n`);
      return roleWith({ ...QUIET_FILES, 'tasks/main.yml': tasks.join('') }, ONE_RUN);
    },
    count: (report) => firstTasks(report)?.length,
  },
  {
    what: 'loop items',
    size: 10_000,
    repeats: 1,
    role(size) {
      const action = 'file: { path: "/srv/{{ item }}", state: directory, mode: "0755" }';
      return roleWith({ 'tasks/main.yml': `- ${action}\n  loop: "{{ range(${size}) | list }}"\n` }, ONE_RUN);
    },
    count: (report) => firstTasks(report)?.[0]?.items?.length,
  },
  {
    what: 'jobs',
    size: 60,
    repeats: 1,
    role: (size) => roleWith({ ...QUIET_FILES, 'tasks/main.yml': MIX.map((task) => `- ${task}\n`).join('') }, '', size),
    count: (report) => report.results.length,
  },
];

async function grow({ what, size, repeats, role, count }: Growth): Promise<Figure[]> {
  const runsOf = (wanted: number, times: number): Promise<Tested[]> =>
    repeat(times, async () => {
      const run = await timedTest(role(wanted));
      assert.equal(count(run.report), wanted);
      return run;
    });
  const small = (await runsOf(size / 10, REPEATS)).map(({ seconds }) => seconds);
  const runs = await runsOf(size, repeats);
  const large = runs.map(({ seconds }) => seconds);
  const [few, many] = [size / 10, size].map((each) => `${each.toLocaleString('en-US')} ${what}`);
  return [
    { measure: `${few}`, value: spread(small, 's') },
    { measure: `${many}`, value: spread(large, 's') },
    atMost(`${many}: time against a tenth as many`, median(large) / median(small), 12, 'times'),
    atMost(`${many}: peak memory`, Math.max(...runs.map((run) => run.peakMegabytes)), MOST_MEGABYTES, 'MB'),
  ];
}

export const scale: Section = async () => {
  const figures: Figure[] = [];
  for (const growth of GROWTHS) figures.push(...(await grow(growth)));
  return figures;
};

/** Gives its SHA-256. */
async function writeGigabyte(path: string): Promise<string> {
  const hash = createHash('sha256');
  function* megabytes(): Generator<Buffer> {
    for (let index = 0; index < 1024; index += 1) {
      const piece = Buffer.alloc(2 ** 20, `${index} `);
      hash.update(piece);
      yield piece;
    }
  }
  await writeFile(path, megabytes());
  return hash.digest('hex');
}

const LARGE_FILE_TASKS = `
- { name: copy, copy: { src: large, dest: /srv/copied } }
- { name: checksum, stat: { path: /srv/copied, checksum_algorithm: sha256 }, register: copied }
- assert: { that: copied.stat.checksum == digest }
- file: { path: /srv/copied, state: absent }
- { name: get_url, get_url: { url: "http://files.example.test/large", dest: /srv/fetched, checksum: "sha256:{{ digest }}" } }
- { name: agent, shell: "grep VmHWM /proc/$PPID/status" }
`;

export const largeFile: Section = async () => {
  const role = roleWith(
    { 'tasks/main.yml': LARGE_FILE_TASKS, 'files/large': '' },
    `${ONE_RUN}\nhttp: { "http://files.example.test/large": { file: ../files/large } }`,
  );
  const digest = await writeGigabyte(join(role, 'files', 'large'));
  await writeFile(join(role, 'scenarios', 'default.yml'), `vars: { digest: "${digest}" }\n`, { flag: 'a' });
  const { report, peakMegabytes } = await timedTest(role).finally(() => rmSync(role, { recursive: true }));
  const task = (name: string) => firstTasks(report)?.find((each) => each.name === name);
  const agentKibibytes = Number(/\d+/.exec(String(task('agent')?.result.stdout)));
  assert(agentKibibytes > 0);
  return [
    ...['copy', 'get_url', 'checksum'].map((name) => ({
      measure: `1 GB through ${name === 'checksum' ? 'a checksum' : `\`${name}\``}`,
      value: spread([Number(task(name)?.durationMs) / 1000], 's'),
    })),
    atMost('1 GB: peak memory of Rolecall', peakMegabytes, MOST_MEGABYTES, 'MB'),
    atMost('1 GB: peak memory of its agent', (agentKibibytes * 1024) / 1e6, MOST_MEGABYTES, 'MB'),
  ];
};
