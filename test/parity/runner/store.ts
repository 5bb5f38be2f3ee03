import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { writeFileAtomically } from '../../../src/local/cache.js';
import { packageFile } from '../../../src/local/package-files.js';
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

/** A container is always within reach. If Ansible says otherwise, it tells of the harness and not of the case. */
export function lostItsContainer({ runs }: Observation): boolean {
  return runs.some(({ tasks }) =>
    Object.entries(tasks).some(([host, list]) => JSON.stringify(list).includes(`Could not resolve hostname ${host}:`)),
  );
}

export function isCurrent(record: CaseRecord | undefined, { fingerprint }: ParityCase): boolean {
  return record?.fingerprint === fingerprint && !lostItsContainer(record);
}

/** The record of a case as it is now. */
export function currentRecord(topic: string, records: Records, parityCase: ParityCase): CaseRecord {
  const record = records[parityCase.name];
  if (isCurrent(record, parityCase)) return record;
  throw new Error(`The record is ${record ? 'stale' : 'missing'}. Run: npm run parity -- --record ${topic}`);
}
