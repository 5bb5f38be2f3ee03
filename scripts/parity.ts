// Records what real Ansible does with the parity cases, and holds both engines to the records.
import { Command } from 'commander';
import { execa } from 'execa';
import { packageFile } from '../src/local/package-files.js';
import { messageOf } from '../src/model/errors.js';
import type { ExecutorName } from '../src/model/events.js';
import { describeDifferences, type ParityCase, ParityRunner } from '../test/parity/runner/index.js';
import {
  currentRecord,
  isCurrent,
  loadCases,
  loadRecords,
  lostItsContainer,
  type Records,
  saveRecords,
  topics,
} from '../test/parity/runner/store.js';

interface Flags {
  record?: boolean;
  force?: boolean;
  embedded?: boolean;
  live?: boolean;
  name?: string;
}

const MOST_LINES = 15;

const command = new Command('npm run parity --')
  .description('With no flags, runs every case on real Ansible and on the embedded executor, then the expressions.')
  .argument('[topic...]', 'AREA or AREA/TOPIC; default: all')
  .option('--record', 'run new and changed cases on real Ansible, and write their records')
  .option('--force', 'with --record, the unchanged cases too')
  .option('--embedded', 'hold the embedded executor to the records')
  .option('--live', 'hold real Ansible to the records')
  .option('-n, --name <text>', 'only cases whose name holds this text')
  .parse();
const flags = command.opts<Flags>();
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

async function record(topic: string, records: Records, parityCase: ParityCase): Promise<void> {
  const { name, fingerprint } = parityCase;
  if (isCurrent(records[name], parityCase) && !flags.force) return;
  const observation = await runner.run(parityCase, 'ansible');
  if (lostItsContainer(observation)) throw new Error('Ansible did not reach the container; nothing was recorded.');
  records[name] = { fingerprint, ...observation };
  await saveRecords(topic, records);
  counts.recorded++;
  const outcomes = observation.runs.map(({ outcome }) => outcome).join(', ');
  console.log(`recorded ${topic}: ${name} (${outcomes}${runner.refusal ? `: ${runner.refusal}` : ''})`);
}

async function problemsOf(topic: string, records: Records, parityCase: ParityCase): Promise<string[]> {
  if (flags.record) await record(topic, records, parityCase);
  const problems: string[] = [];
  for (const engine of engines) {
    const lines = describeDifferences(currentRecord(topic, records, parityCase), await runner.run(parityCase, engine));
    if (lines.length > 0 && runner.refusal) lines.unshift(`refused: ${runner.refusal}`);
    problems.push(...lines.map((line) => (engines.length > 1 ? `[${engine}] ${line}` : line)));
  }
  return problems;
}

async function runTopic(topic: string): Promise<void> {
  const [cases, records] = [loadCases(topic), loadRecords(topic)];
  for (const parityCase of cases.filter(({ name }) => name.includes(flags.name ?? ''))) {
    const problems = await problemsOf(topic, records, parityCase).catch((error) => [
      `${error?.name}: ${messageOf(error)}`,
    ]);
    interrupt.signal.throwIfAborted();
    counts.cases++;
    if (problems.length === 0) continue;
    counts.failed++;
    const more = problems.length > MOST_LINES ? [`and ${problems.length - MOST_LINES} more`] : [];
    console.log([`FAIL ${topic}: ${parityCase.name}`, ...problems.slice(0, MOST_LINES), ...more].join('\n    '));
  }
  // In the order of the cases, and without those that are gone.
  if (flags.record)
    await saveRecords(
      topic,
      Object.fromEntries(cases.flatMap(({ name }) => (records[name] ? [[name, records[name]]] : []))),
    );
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
