// npm run pin-release [-- COMMIT]: saves what users of a release rely on, in test/releases/. Default: HEAD.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { git } from '../test/support/git.js';
import { CHECKOUT } from '../test/support/packed.js';
import { COMMANDS } from './pin-release/commands.js';
import { leftOut, readExports } from './pin-release/exports.js';
import { installPacked, layOut, type Outcome, runProgram, runRolecall, typeCheck } from './pin-release/project.js';
import { typesProgram } from './pin-release/types-program.js';
import { commandLines, readUsage } from './pin-release/usage.js';

const commit = git(CHECKOUT, 'rev-parse', '--short=7', `${process.argv[2] ?? 'HEAD'}^{commit}`);
const destination = join(CHECKOUT, 'test/releases', commit);
if (existsSync(destination)) {
  console.error(`${commit} is already pinned. To pin it afresh, remove test/releases/${commit}.`);
  process.exit(2);
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'rolecall-pin-')));
const source = join(scratch, 'source');
const project = join(scratch, 'project');
const release = join(scratch, 'release');

function save(name: string, text: string): void {
  mkdirSync(dirname(join(release, name)), { recursive: true });
  writeFileSync(join(release, name), text);
}

/** With one entry on each line. */
function saveList(name: string, entries: unknown[]): void {
  save(name, `[\n${entries.map((entry) => `  ${JSON.stringify(entry)}`).join(',\n')}\n]\n`);
}

function outputOf(what: string, outcome: Outcome, exitCode = 0): string {
  if (outcome.exitCode === exitCode) return outcome.stdout;
  throw new Error(`${what} exited ${outcome.exitCode}, not ${exitCode}:\n${outcome.all}`);
}

function withoutLocalPaths(report: string): string {
  if (report.includes('"ansible_kernel"'))
    throw new Error("A report holds this machine's facts. Turn gather_facts off.");
  const places = { [project]: '/project', [CHECKOUT]: '/checkout/', [`${homedir()}/`]: '/home/user/' };
  return Object.entries(places).reduce((text, [path, standIn]) => text.replaceAll(path, standIn), report);
}

/** The examples, and those of the manual, which between them use far more keys. */
function saveScenarios(): void {
  cpSync(join(source, 'scenarios'), join(release, 'scenarios'), { recursive: true });
  save('manual/tasks/main.yml', '[]\n');
  for (const page of ['scenarios', 'expectations']) {
    const examples = readFileSync(join(source, `docs/${page}.md`), 'utf8').match(/(?<=```yaml\n).*?(?=```)/gs) ?? [];
    for (const [index, text] of examples.entries()) save(`manual/scenarios/${page}-${index + 1}.yml`, text);
  }
}

async function saveTypes(): Promise<void> {
  const [program, exports] = [typesProgram(project), await readExports(project)];
  const missing = leftOut(program, exports);
  if (missing.length > 0) throw new Error(`The program leaves out ${missing.join(', ')}.`);
  save('program/types.ts', program);
  saveList('exports.json', exports);
}

async function saveCommands(role: string): Promise<void> {
  const run = async (...args: string[]) => outputOf(args.join(' '), await runRolecall(project, role, { args }));
  const usage = Object.entries(await readUsage((args) => run(...args)));
  saveList(
    'usage.json',
    usage.map(([command, own]) => ({
      command,
      ...own,
      lines: command === 'rolecall' ? [] : commandLines(command, own),
    })),
  );
  saveList('jobs.json', JSON.parse(await run('matrix', '../scenarios')).include);
  for (const command of COMMANDS) {
    const printed = outputOf(command.name, await runRolecall(project, role, command), command.exitCode);
    if (command.report)
      save(`reports/${command.name}.json`, `${withoutLocalPaths(JSON.stringify(JSON.parse(printed)))}\n`);
  }
  saveList('commands.json', COMMANDS);
}

try {
  mkdirSync(source);
  await execa('git', ['archive', commit], { cwd: CHECKOUT }).pipe('tar', ['-x', '-C', source]);
  await installPacked(source, project);
  for (const name of ['role', 'program'])
    cpSync(join(CHECKOUT, 'scripts/pin-release', name), join(release, name), { recursive: true });
  saveScenarios();
  await saveTypes();
  const folder = join(project, commit);
  const role = layOut(release, folder);
  outputOf('tsc', await typeCheck(join(folder, 'program'), ['types.ts', 'calls.vitest.ts']));
  await saveCommands(role);
  outputOf('The program', await runProgram(folder));
  cpSync(release, destination, { recursive: true });
  console.log(`Pinned ${commit} in test/releases/${commit}.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
