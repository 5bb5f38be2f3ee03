import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { writeFileAtomically } from '../../../src/cache.js';
import { packageFile } from '../../../src/package-files.js';
import { type ParityCase, parseCases } from './case.js';
import type { Observation } from './observation.js';

export type CaseRecord = { fingerprint: string } & Observation;
/** By case name. */
export type Records = Record<string, CaseRecord>;

function namesIn(folder: string, extension: string): string[] {
  const path = packageFile('test/parity', folder);
  const files = existsSync(path) ? readdirSync(path, { recursive: true, encoding: 'utf8' }) : [];
  return files.flatMap((file) => (file.endsWith(extension) ? [file.slice(0, -extension.length)] : [])).sort();
}

/** Each case file, as `AREA/TOPIC`. */
export const topics = (): string[] => namesIn('cases', '.yml');
export const recordedTopics = (): string[] => namesIn('records', '.json');

export function loadCases(topic: string): ParityCase[] {
  return parseCases(readFileSync(packageFile('test/parity/cases', `${topic}.yml`), 'utf8'), `${topic}.yml`);
}

export function loadRecords(topic: string): Records {
  const file = packageFile('test/parity/records', `${topic}.json`);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

export async function saveRecords(topic: string, records: Records): Promise<void> {
  await writeFileAtomically(packageFile('test/parity/records', `${topic}.json`), `${format(records, '')}\n`);
}

/** One line a task or file, which keeps records short and their diffs readable. */
function format(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value);
  const isLeaf = indent !== '' && (('status' in value && 'result' in value) || 'is' in value);
  if (isLeaf || entries.length === 0) return JSON.stringify(value);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const lines = entries.map(
    ([key, item]) => `${indent} ${open === '[' ? '' : `${JSON.stringify(key)}: `}${format(item, `${indent} `)}`,
  );
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`;
}

/** The record of a case as it is now. */
export function currentRecord(topic: string, records: Records, { name, fingerprint }: ParityCase): CaseRecord {
  const record = records[name];
  if (record?.fingerprint === fingerprint) return record;
  throw new Error(`The record is ${record ? 'stale' : 'missing'}. Run: npm run parity -- --record ${topic}`);
}
