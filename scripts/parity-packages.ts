// Runs generated package tasks on real Ansible and on the embedded executor, and prints those that differ.
import { existsSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { writeFileAtomically } from '../src/local/cache.js';
import { packageFile } from '../src/local/package-files.js';
import { messageOf } from '../src/model/errors.js';
import type { BackEnd } from '../test/parity/packages/back-end.js';
import { differingCases } from '../test/parity/packages/compare.js';
import { BACK_ENDS, generateBatches } from '../test/parity/packages/generate.js';
import { type ParityCase, ParityRunner } from '../test/parity/runner/index.js';
import type { Observation } from '../test/parity/runner/observation.js';

const command = new Command('npm run parity:packages --')
  .argument('[back-end...]', Object.keys(BACK_ENDS).join(', '))
  .option('--seed <number>', 'another seed gives other cases', Number, 1)
  .option('--cases <number>', 'for each back end', Number, 336)
  .option('--record', "only run Ansible's side")
  .parse();
const flags = command.opts<{ seed: number; cases: number; record?: boolean }>();
const unknown = command.args.find((name) => !Object.hasOwn(BACK_ENDS, name));
if (unknown) command.error(`There is no back end "${unknown}". Use ${Object.keys(BACK_ENDS).join(', ')}.`);
if (!Number.isInteger(flags.seed) || !Number.isInteger(flags.cases) || flags.cases < 1)
  command.error('--seed and --cases take whole numbers.');

const interrupt = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupt.abort(new Error('interrupted')));

/** Ansible's side is kept, so that only ours runs again after a mend. */
async function underAnsible(runner: ParityRunner, play: ParityCase): Promise<Observation> {
  const file = packageFile('.cache/parity-packages', `${play.fingerprint}.json`);
  if (!existsSync(file)) await writeFileAtomically(file, JSON.stringify(await runner.run(play, 'ansible')));
  return JSON.parse(readFileSync(file, 'utf8'));
}

async function check(name: string, backEnd: BackEnd): Promise<void> {
  const runner = new ParityRunner(interrupt.signal);
  const counts = { borrowed: 0, differing: 0 };
  try {
    for (const batch of generateBatches(backEnd, flags.seed, flags.cases)) {
      const expected = await underAnsible(runner, batch.play);
      if (flags.record) continue;
      const differing = differingCases(batch, expected, await runner.run(batch.play, 'embedded'));
      for (const text of differing) console.log(`DIFFERS on ${batch.play.image}: ${text}`);
      counts.borrowed += runner.borrowed.length;
      counts.differing += differing.length;
    }
    const outcome = flags.record ? 'recorded' : `${counts.borrowed} borrowed, ${counts.differing} differ`;
    console.log(`${name}: ${flags.cases} cases, ${outcome}`);
    if (counts.differing > 0) process.exitCode = 1;
  } catch (error) {
    console.error(`${name}: ${messageOf(error)}`);
    process.exitCode = 2;
  } finally {
    await runner.close();
  }
}

const chosen = Object.entries(BACK_ENDS).filter(([name]) => command.args.length === 0 || command.args.includes(name));
await Promise.all(chosen.map(([name, backEnd]) => check(name, backEnd)));
