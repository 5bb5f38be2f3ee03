import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../../src/local/scratch.js';
import { amount, atMost, type Figure, median, REPEATS, repeat, spread, timesFaster } from './figures.js';
import { CLI, type Tested, timed, timedCommand, timedTest } from './processes.js';
import { changesIn, copyOfRole, molecule, onFreshPeer } from './rivals.js';

const LABEL = '`web_stack`';
const MOST_MEGABYTES = 300;
/** Tasks whose time is that of a program on the host, or of waiting for one. */
const RUNS_PROGRAMS = /\.(apt|command|shell|service|systemd|user|group|uri|wait_for)$/;
const FRESH_JOBS = 6;

const secondsOf = (runs: Tested[]): number[] => runs.map(({ seconds }) => seconds);
const peak = (what: string, runs: Tested[]): Figure =>
  atMost(`${LABEL}, ${what}: peak memory`, Math.max(...runs.map((run) => run.peakMegabytes)), MOST_MEGABYTES, 'MB');

function editScenario(role: string, edit: (text: string) => string): string {
  const file = join(role, 'scenarios', 'default.yml');
  writeFileSync(file, edit(readFileSync(file, 'utf8')));
  return role;
}

function commandSeconds({ report }: Tested): number {
  const tasks = report.results.flatMap(({ runs }) => runs.flatMap((run) => run.tasks));
  return tasks.reduce((sum, { module, durationMs }) => sum + (RUNS_PROGRAMS.test(module) ? durationMs : 0), 0) / 1000;
}

/** The scenario checks whether the mirror has sent any package. */
function onSlowMirror(fetches: boolean): string {
  const served = fetches ? '{ contains: .deb }' : '{ equals: "" }';
  return editScenario(
    copyOfRole('web_stack'),
    (text) =>
      `${text.replace('MEGABITS: ""', 'MEGABITS: "50"')}    curl -f http://mirror/served: { stdout: ${served} }\n`,
  );
}

async function resumedRuns(role: string): Promise<{ first: Tested; later: Tested[] }> {
  const env = { ROLECALL_CACHE_DIR: scratchFolder() };
  const first = await timedCommand(role, ['test', '--resume'], env);
  const later = await repeat(REPEATS, async () => {
    appendFileSync(join(role, 'templates', 'site.conf.j2'), '# edited\n');
    const run = await timedCommand(role, ['test', '--resume'], env);
    assert(run.report.results[0]?.resumed, run.output);
    return run;
  });
  // A limit of nothing removes this cache's checkpoints, and no others.
  await timedCommand(
    editScenario(copyOfRole('app_host'), (text) => `${text}prepare: [ping: {}]\n`),
    ['test'],
    {
      ...env,
      ROLECALL_CHECKPOINTS_MB: '0',
    },
  );
  return { first, later };
}

export async function webStack(): Promise<Figure[]> {
  const role = copyOfRole('web_stack');
  const rival = await molecule(role);
  const fresh: Tested[] = [];
  const cached: Tested[] = [];
  const env = { ROLECALL_CACHE_DIR: scratchFolder() };
  const uncached = await timedCommand(onSlowMirror(true), ['test'], env);
  for (let round = 0; round < REPEATS; round += 1) {
    fresh.push(await timedTest(role));
    cached.push(await timedCommand(onSlowMirror(false), ['test'], env));
  }
  assert.equal(fresh[0]?.report.results[0]?.runs[0]?.recap.instance?.changed, rival.changed);
  const { first, later } = await resumedRuns(role);
  const beyond = fresh.map((run) => (100 * (run.seconds - commandSeconds(run))) / commandSeconds(run));
  const slowRatio = median(secondsOf(cached)) / median(secondsOf(fresh));
  return [
    { measure: `${LABEL}: \`molecule test\``, value: spread([rival.seconds], 's') },
    { measure: `${LABEL}: Rolecall, fresh`, value: spread(secondsOf(fresh), 's') },
    timesFaster(`${LABEL}: fresh against Molecule`, [rival.seconds], secondsOf(fresh), 8),
    { measure: `${LABEL}: its own commands, of that`, value: spread(fresh.map(commandSeconds), 's') },
    atMost(`${LABEL}: our time beyond its own commands`, median(beyond), 15, '%'),
    { measure: `${LABEL}: at 50 Mbit/s, first run`, value: spread([uncached.seconds], 's') },
    { measure: `${LABEL}: at 50 Mbit/s, later runs, which fetch no package`, value: spread(secondsOf(cached), 's') },
    atMost(`${LABEL}: those against the full-speed mirror`, slowRatio, 1.1, 'times'),
    { measure: `${LABEL}: the first \`--resume\`, which saves a checkpoint`, value: spread([first.seconds], 's') },
    { measure: `${LABEL}: \`--resume\` after editing a template`, value: spread(secondsOf(later), 's') },
    timesFaster(`${LABEL}: \`--resume\` against Molecule`, [rival.seconds], secondsOf(later), 30),
    peak('fresh, cached and resumed', [...fresh, uncached, ...cached, first, ...later]),
  ];
}

/** The second converge of each tool, which changes nothing. */
export async function webStackLoop(): Promise<Figure[]> {
  const role = copyOfRole('web_stack');
  const options = { cwd: role, env: { ANSIBLE_ROLES_PATH: dirname(role) } };
  const rival = await onFreshPeer(async () => {
    try {
      await timed(['molecule', 'converge'], options);
      return await timed(['molecule', 'converge'], options);
    } finally {
      await timed(['molecule', 'destroy'], options);
    }
  });
  assert.deepEqual(changesIn(rival.output), [0], rival.output);
  try {
    const [, ...ours] = await repeat(REPEATS + 1, () => timedCommand(role, ['converge']));
    assert(ours.every(({ report }) => report.results[0]?.runs[0]?.recap.instance?.changed === 0));
    return [
      { measure: `${LABEL}: \`molecule converge\` on a kept host`, value: spread([rival.seconds], 's') },
      { measure: `${LABEL}: \`rolecall converge\` on a kept host`, value: spread(secondsOf(ours), 's') },
      timesFaster(`${LABEL}: \`converge\` against Molecule's`, [rival.seconds], secondsOf(ours), 50),
      peak('`converge`', ours),
    ];
  } finally {
    await timed([process.execPath, CLI, 'destroy'], { cwd: role });
  }
}

/** Fresh jobs run side by side, as mutants do. A few of them give the time of as many as there are mutants. */
export async function webStackMutants(): Promise<Figure[]> {
  const mutated = await timedCommand(copyOfRole('web_stack'), ['test', '--mutate']);
  const ran = mutated.report.results.filter(({ mutantOutcome }) => mutantOutcome?.status !== 'idle').length;
  const several = editScenario(copyOfRole('web_stack'), (text) =>
    text.replace(/(?<=^targets: \[).*(?=\])/m, (target) =>
      Array.from({ length: FRESH_JOBS }, (_, at) => target.replace('debian12', `copy${at}`)).join(', '),
    ),
  );
  const asMany = ((await timedTest(several)).seconds / FRESH_JOBS) * ran;
  return [
    { measure: `${LABEL}: \`--mutate\`, ${ran} jobs`, value: spread([mutated.seconds], 's') },
    { measure: `${LABEL}: as many fresh jobs, by the time of ${FRESH_JOBS}`, value: amount(asMany, 's') },
    timesFaster(`${LABEL}: \`--mutate\` against those`, [asMany], [mutated.seconds], 4),
    peak('`--mutate`', [mutated]),
  ];
}
