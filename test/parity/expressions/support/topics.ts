import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Raw, type RawDict, sourceText } from '../../../../src/python/values.js';
import { loadYamlFile } from '../../../../src/yaml/load.js';

export const TOPICS_FOLDER = fileURLToPath(new URL('..', import.meta.url));

const KINDS = ['expression', 'template', 'condition', 'file'] as const;

export interface Case {
  kind: (typeof KINDS)[number];
  source: Raw;
  label: string;
  variables: RawDict[];
  /** Whether an error's wording must be equal too. */
  comparesMessage: boolean;
}

/** A case file: `cases`, and optionally `vars`, `files` and `message`. */
export interface Topic {
  name: string;
  path: string;
  digest: string;
  files: RawDict;
  cases: Case[];
}

export function topicNames(): string[] {
  return readdirSync(TOPICS_FOLDER)
    .filter((name) => name.endsWith('.yml'))
    .map((name) => basename(name, '.yml'));
}

const dictAt = (dict: RawDict, key: string) => (dict.get(key) ?? new Map()) as RawDict;

export function loadTopic(name: string, folder = TOPICS_FOLDER): Topic {
  const path = join(folder, `${basename(name, '.yml')}.yml`);
  const topic = loadYamlFile(path) as RawDict;
  const cases = (topic.get('cases') as Raw[]).map((entry, index): Case => {
    const fields: RawDict = entry instanceof Map ? entry : new Map([['expression', entry]]);
    const kind = KINDS.find((candidate) => fields.has(candidate));
    const source = fields.get(kind ?? '') ?? null;
    const text = sourceText(source);
    if (!kind || (text === undefined && (kind === 'expression' || kind === 'file'))) {
      throw new Error(
        `${path}: case ${index + 1} is not a string, nor a map with one of ${KINDS.join(', ')}. Quote it.`,
      );
    }
    return {
      kind,
      source,
      label: `${kind}: ${text ?? `case ${index + 1}`}`,
      variables: [dictAt(topic, 'vars'), dictAt(fields, 'vars')],
      comparesMessage: (fields.get('message') ?? topic.get('message')) === true,
    };
  });
  const digest = createHash('sha256').update(readFileSync(path)).digest('hex').slice(0, 16);
  return { name: basename(path, '.yml'), path, digest, files: dictAt(topic, 'files'), cases };
}

/** Runs with a fresh folder for each topic, holding its `files`. */
export function withFolders<T>(topics: Topic[], run: (folders: string[]) => T): T {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'rolecall-expressions-')));
  try {
    return run(
      topics.map(({ name, files }) => {
        const folder = join(root, name);
        mkdirSync(folder);
        for (const [file, text] of files) {
          mkdirSync(dirname(join(folder, String(file))), { recursive: true });
          writeFileSync(join(folder, String(file)), sourceText(text) ?? '');
        }
        return folder;
      }),
    );
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
