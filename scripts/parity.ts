// Records what real Ansible does with the parity cases, and holds both engines to the records.
import { Command, Option } from 'commander';
import { execa } from 'execa';
import { packageFile } from '../src/local/package-files.js';
import { messageOf } from '../src/model/errors.js';
import type { ExecutorName } from '../src/model/events.js';
import { FOLLOWED_VERSIONS, type FollowedVersion } from '../src/model/follows.js';
import { describeDifferences, type ParityCase, ParityRunner } from '../test/parity/runner/index.js';
import {
  currentRecord,
  isCurrent,
  loadCases,
  loadRecordSets,
  lostItsContainer,
  type Records,
  saveRecordSets,
  topics,
} from '../test/parity/runner/store.js';

interface Flags {
  record?: boolean;
  force?: boolean;
  embedded?: boolean;
  live?: boolean;
  name?: string;
  ansible?: FollowedVersion[];
}

const MOST_LINES = 15;

const command = new Command('npm run parity --')
  .description(
    'With no flags, runs every case on each version of real Ansible and on the embedded executor, then the expressions.',
  )
  .argument('[topic...]', 'AREA or AREA/TOPIC; default: all')
  .option('--record', 'run new and changed cases on real Ansible, and write their records')
  .option('--force', 'with --record, the unchanged cases too')
  .option('--embedded', 'hold the embedded executor to the records')
  .option('--live', 'hold real Ansible to the records')
  .option('-n, --name <text>', 'only cases whose name holds this text')
  .addOption(new Option('--ansible <version...>', 'only these versions').choices(FOLLOWED_VERSIONS))
  .parse();
const flags = command.opts<Flags>();
const versions = FOLLOWED_VERSIONS.filter((version) => flags.ansible?.includes(version) ?? true);
const hasMode = flags.record || flags.embedded || flags.live;
const engines: ExecutorName[] = [];
if (flags.live || !hasMode) engines.push('ansible');
if (flags.embedded || !hasMode) engines.push('embedded');

const interrupt = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupt.abort(new Error('interrupted')));
const runner = new ParityRunner(interrupt.signal);
const counts = { cases: 0, recorded: 0, failed: 0 };

function chosenTopics(): string[] {
  if (command.args.length === 0) return topics();
  return command.args.flatMap((given) => {
    const name = given.replace(/^.*parity\/cases\/|\.yml$|\/$/g, '');
    const found = topics().filter((topic) => topic === name || topic.startsWith(`${name}/`));
    return found.length > 0 ? found : command.error(`No case file matches ${given}.`);
  });
}

async function record(
  topic: string,
  records: Records,
  parityCase: ParityCase,
  version: FollowedVersion,
): Promise<void> {
  const { name, fingerprint } = parityCase;
  const observation = await runner.run(parityCase, 'ansible', { version });
  if (lostItsContainer(observation)) throw new Error('Ansible did not reach the container; nothing was recorded.');
  records[name] = { fingerprint, ...observation };
  counts.recorded++;
  const outcomes = observation.runs.map(({ outcome }) => outcome).join(', ');
  console.log(`recorded ${topic} from ${version}: ${name} (${outcomes}${runner.refusal ? `: ${runner.refusal}` : ''})`);
}

async function problemsOf(
  topic: string,
  records: Records,
  parityCase: ParityCase,
  version: FollowedVersion,
): Promise<string[]> {
  const problems: string[] = [];
  for (const engine of engines) {
    const expected = currentRecord(topic, records, parityCase, version);
    const lines = describeDifferences(expected, await runner.run(parityCase, engine, { version }));
    if (lines.length > 0 && runner.refusal) lines.unshift(`refused: ${runner.refusal}`);
    problems.push(...lines.map((line) => (engines.length > 1 ? `[${engine}] ${line}` : line)));
  }
  return problems;
}

async function runTopic(topic: string): Promise<void> {
  const [cases, sets] = [loadCases(topic), loadRecordSets(topic)];
  const runCase = async (parityCase: ParityCase, version: FollowedVersion): Promise<string[]> => {
    if (flags.record && (flags.force || !isCurrent(sets[version][parityCase.name], parityCase))) {
      const [first] = FOLLOWED_VERSIONS;
      // A later record is kept as what differs from an earlier one, which must therefore be there.
      if (version !== first) currentRecord(topic, sets[first], parityCase);
      await record(topic, sets[version], parityCase, version);
      await saveRecordSets(topic, cases, sets);
    }
    return problemsOf(topic, sets[version], parityCase, version);
  };
  for (const parityCase of cases.filter(({ name }) => name.includes(flags.name ?? ''))) {
    counts.cases++;
    for (const version of versions) {
      const problems = await runCase(parityCase, version).catch((error) => [`${error?.name}: ${messageOf(error)}`]);
      interrupt.signal.throwIfAborted();
      if (problems.length === 0) continue;
      counts.failed++;
      const more = problems.length > MOST_LINES ? [`and ${problems.length - MOST_LINES} more`] : [];
      const title = `FAIL ${topic} on ${version}: ${parityCase.name}`;
      console.log([title, ...problems.slice(0, MOST_LINES), ...more].join('\n    '));
    }
  }
  if (flags.record) await saveRecordSets(topic, cases, sets);
}

try {
  for (const topic of chosenTopics()) await runTopic(topic);
  console.log(`${counts.cases} cases, ${counts.recorded} recorded, ${counts.failed} failed`);
  process.exitCode = counts.failed > 0 || counts.cases === 0 ? 1 : 0;
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = interrupt.signal.aborted ? 130 : 2;
} finally {
  await runner.close();
}

if (!hasMode && command.args.length === 0 && flags.name === undefined && !interrupt.signal.aborted) {
  const script = packageFile('scripts/parity-expressions.ts');
  const { failed } = await execa('tsx', [script], { stdio: 'inherit', preferLocal: true, reject: false });
  if (failed) process.exitCode ||= 1;
}
