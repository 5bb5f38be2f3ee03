/** @module-tag live */
// Holds the packed build to each release that `npm run pin-release` saved here. Additions pass.
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { leftOut, readExports } from '../../scripts/pin-release/exports.js';
import { installPacked, layOut, runProgram, runRolecall, typeCheck } from '../../scripts/pin-release/project.js';
import { typesProgram } from '../../scripts/pin-release/types-program.js';
import { readUsage } from '../../scripts/pin-release/usage.js';
import { copyCheckout } from '../support/packed.js';

const INSTALL_MS = 600_000;
const HERE = fileURLToPath(new URL('.', import.meta.url));
const RELEASES = readdirSync(HERE).filter((name) => /^[0-9a-f]{7,}$/.test(name));

let scratch: string;
let project: string;
let usageToday: Awaited<ReturnType<typeof readUsage>>;

beforeAll(async () => {
  scratch = realpathSync(mkdtempSync(join(tmpdir(), 'rolecall-releases-')));
  project = join(scratch, 'project');
  copyCheckout(join(scratch, 'source'));
  await installPacked(join(scratch, 'source'), project);
  usageToday = await readUsage(async (args) => (await runRolecall(project, project, { args })).stdout);
}, INSTALL_MS);

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Such as `.results[].status: string`. What is inside a task's result or a request's headers is not our format. */
function fieldsOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (value === null) return [`${path}: null`];
  const inner = typeof value === 'object' && !/\.(result|headers)$/.test(path) ? Object.entries(value) : [];
  return [`${path}: ${typeof value}`, ...inner.flatMap(([key, each]) => fieldsOf(each, `${path}.${key}`))];
}

/** The fewest and the most words that these arguments take. */
function wordCounts(words: string[]): [number, number] {
  const isEndless = words.some((word) => word.includes('...'));
  return [words.filter((word) => word.startsWith('<')).length, isEndless ? Infinity : words.length];
}

it('has a release to check', () => expect(RELEASES).toContain('382d00d'));

it('would pin every export of this build', async () => {
  expect(leftOut(typesProgram(project), await readExports(project))).toEqual([]);
});

describe.each(RELEASES)('release %s', (release) => {
  const text = (name: string) => readFileSync(join(HERE, release, name), 'utf8');
  const json = (name: string) => JSON.parse(text(name));
  const commands = json('commands.json');
  let folder: string;
  let role: string;
  const rolecall = (...args: string[]) => runRolecall(project, role, { args });

  beforeAll(() => {
    folder = join(project, release);
    role = layOut(join(HERE, release), folder);
  });

  it.each(['scenarios', 'manual/scenarios', 'role/scenarios'])('%s/ loads, and fits the schema', async (scenarios) => {
    const schemaFile = join(project, 'node_modules/rolecall/schema/scenario.schema.json');
    const schema = z.fromJSONSchema(JSON.parse(readFileSync(schemaFile, 'utf8')));
    expect(schema.safeParse(parse(text('role/other-scenarios/misspelt.yml'))).success).toBe(false);
    const files = readdirSync(join(folder, scenarios)).filter((name) => name.endsWith('.yml'));
    for (const file of files)
      expect(schema.safeParse(parse(text(`${scenarios}/${file}`), { merge: true })).error, file).toBeUndefined();

    const script = `const { loadScenarios } = await import('rolecall'); console.log((await loadScenarios(['.'])).length)`;
    const loaded = await execa(process.execPath, ['--input-type=module', '-e', script], {
      cwd: join(folder, scenarios),
    });
    expect(Number(loaded.stdout)).toBe(files.length);
  });

  it('plans the same jobs for its scenarios', async () => {
    const { stdout, all } = await rolecall('matrix', '../scenarios');
    expect(stdout, all).not.toBe('');
    expect(JSON.parse(stdout).include).toMatchObject(json('jobs.json'));
  });

  it.each(json('usage.json'))('$command takes its arguments and flags', async (released) => {
    const today = usageToday[released.command];
    expect(today).toBeDefined();
    const [[fewest, most], [fewestToday, mostToday]] = [wordCounts(released.arguments), wordCounts(today.arguments)];
    expect(fewestToday).toBeLessThanOrEqual(fewest);
    expect(mostToday).toBeGreaterThanOrEqual(most);
    for (const { names, argument, choices = [] } of released.flags) {
      const flag = today.flags.find((each) => names.every((name) => each.names.includes(name)));
      expect(flag, names.join(', ')).toBeDefined();
      expect(Boolean(flag.argument), `whether ${names} takes a value`).toBe(Boolean(argument));
      expect(flag.choices ?? choices).toEqual(expect.arrayContaining(choices));
    }
    // The first bad flag is the one named, and it keeps the command from running.
    for (const line of released.lines)
      expect((await rolecall(...line, '--no-such-flag')).all).toContain("unknown option '--no-such-flag'");
  });

  it.each(commands)('$name exits as it did, and any report keeps its fields', async (command) => {
    const { exitCode, stdout, all } = await runRolecall(project, role, command);
    expect(exitCode, all).toBe(command.exitCode);
    if (!command.report) return;
    const today = new Set(fieldsOf(JSON.parse(stdout)));
    const released = new Set(fieldsOf(json(`reports/${command.name}.json`)));
    expect([...released].filter((field) => !today.has(field))).toEqual([]);
  });

  it.each(commands.filter(({ report }) => report))('the $name report opens whole', async ({ name, exitCode }) => {
    const { results, passed, ...rest } = json(`reports/${name}.json`);
    const { flags } = json('usage.json').find(({ command }) => command === 'merge');
    const { choices } = flags.find(({ names }) => names.includes('--reporter'));
    const reporters = choices.filter((reporter) => reporter !== 'lcov' || rest.coverage);
    const fileOf = (reporter: string) => join(folder, 'merged', `${name}.${reporter}`);
    const written = (reporter: string) => readFileSync(fileOf(reporter), 'utf8');
    const chosen = reporters.flatMap((reporter) => ['--reporter', `${reporter}=${fileOf(reporter)}`]);
    const merge = await rolecall('merge', `../reports/${name}.json`, '--verbose', ...chosen);

    // One shard of several is reported with the others missing.
    expect(merge.exitCode, merge.all).toBe(rest.shards ? 2 : exitCode);
    const merged = JSON.parse(written('json'));
    expect(merged).toMatchObject({ ...rest, passed: passed && !rest.shards });
    expect(merged.results.filter(({ missing }) => !missing)).toMatchObject(results);

    const failed = results.flatMap(({ checks }) =>
      checks.filter((check) => !check.passed).map(({ subject }) => subject),
    );
    for (const reporter of ['pretty', 'junit', 'github', 'html'])
      for (const words of [...results.map(({ scenario }) => scenario), ...failed])
        expect(written(reporter), reporter).toContain(words);
    for (const { file } of rest.coverage ?? []) expect(written('lcov')).toContain(file);
  });

  it('has a program that uses every export, and still compiles', async () => {
    expect(leftOut(text('program/types.ts'), json('exports.json'))).toEqual([]);
    const { exitCode, all } = await typeCheck(join(folder, 'program'), ['types.ts', 'calls.vitest.ts']);
    expect(exitCode, all).toBe(0);
  });

  it('has a program that still runs', async () => {
    const { exitCode, all } = await runProgram(folder);
    expect(exitCode, all).toBe(0);
  });
});
