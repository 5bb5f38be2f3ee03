import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { createTemplar, mapScope } from '../../../../src/jinja/templar.js';
import { PluginNotLentError } from '../../../../src/jinja/version-plugins.js';
import { messageOf, UnsupportedError } from '../../../../src/model/errors.js';
import { DEFAULT_FOLLOWS, type Follows } from '../../../../src/model/follows.js';
import { TemplateError, TemplateSyntaxError, UndefinedError } from '../../../../src/python/errors.js';
import { pyRepr } from '../../../../src/python/repr.js';
import { sourceText, type Value } from '../../../../src/python/values.js';
import { REFERENCE_BIN } from '../../../support/reference.js';
import { type Case, TOPICS_FOLDER, type Topic, withFolders } from './topics.js';

/** A value is its Python `repr`, which tells 1 from 1.0 and True, and keeps the order of keys. */
export type Outcome = { value: string } | { error: string; message: string };

function withoutFolder(outcomes: Outcome[], folder: string): Outcome[] {
  return JSON.parse(JSON.stringify(outcomes).replaceAll(folder, '<folder>'));
}

/** All the topics in one Ansible process. */
export function ansibleOutcomes(topics: Topic[], python = join(REFERENCE_BIN, 'python')): Outcome[][] {
  return withFolders(topics, (folders) => {
    const args = topics.flatMap((topic, index) => [topic.path, folders[index] ?? '']);
    const printed = execFileSync(python, [join(TOPICS_FOLDER, 'support/judge.py'), ...args], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
      maxBuffer: 1 << 28,
      env: { ...process.env, LC_ALL: 'C.UTF-8' },
    });
    return (JSON.parse(printed) as Outcome[][]).map((outcomes, index) => withoutFolder(outcomes, folders[index] ?? ''));
  });
}

function run({ kind, source, variables }: Case, folder: string, follows: Follows): Value {
  const magic = new Map<Value, Value>([
    ['playbook_dir', folder],
    ['ansible_search_path', [folder]],
  ]);
  const templar = createTemplar(mapScope(magic, ...variables), { searchPath: [folder], follows });
  if (kind === 'expression') return templar.evaluate(sourceText(source) ?? '');
  if (kind === 'condition') return templar.condition(source);
  if (kind === 'file') return templar.renderFile(sourceText(source) ?? '', { file: join(folder, 'case.j2') });
  const value = templar.resolve(source);
  if (value === undefined) throw new TemplateError('A template was resolved to an Omit scalar.');
  return value;
}

function errorKind(error: unknown): string {
  if (error instanceof UndefinedError) return 'undefined';
  if (error instanceof TemplateSyntaxError) return 'syntax';
  if (error instanceof PluginNotLentError) return 'borrowed';
  if (error instanceof UnsupportedError) return 'unsupported';
  return error instanceof TemplateError ? 'failure' : 'crash';
}

export function embeddedOutcomes(topic: Topic, follows = DEFAULT_FOLLOWS): Outcome[] {
  return withFolders([topic], ([folder = '']) => {
    const outcomes = topic.cases.map((item): Outcome => {
      try {
        return { value: pyRepr(run(item, folder, follows)) };
      } catch (error) {
        return { error: errorKind(error), message: messageOf(error) };
      }
    });
    return withoutFolder(outcomes, folder);
  });
}

function agree(expected: Outcome | undefined, actual: Outcome | undefined, comparesMessage: boolean): boolean {
  if (!expected || !actual) return false;
  // The real plugin answers for itself. The play cases show that it is reached.
  if ('error' in actual && actual.error === 'borrowed') return true;
  if ('value' in expected) return 'value' in actual && expected.value === actual.value;
  return (
    'error' in actual && expected.error === actual.error && (!comparesMessage || expected.message === actual.message)
  );
}

function show(outcome: Outcome | undefined): string {
  if (!outcome) return 'nothing';
  return 'value' in outcome ? outcome.value : `${outcome.error} error: ${outcome.message}`;
}

export function differences(topic: Topic, expected: Outcome[], actual: Outcome[]): string[] {
  return topic.cases.flatMap(({ label, comparesMessage }, index) =>
    agree(expected[index], actual[index], comparesMessage)
      ? []
      : [`${label}\n    expected ${show(expected[index])}\n    actual   ${show(actual[index])}`],
  );
}
