import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { writeFileAtomically } from '../../../src/local/cache.js';
import { packageFile } from '../../../src/local/package-files.js';
import { FOLLOWED_VERSIONS, type FollowedVersion } from '../../../src/model/follows.js';
import { type ParityCase, parseCases } from './case.js';
import { asChanges, formatChanges, type LaterRecord, withChanges } from './changes.js';
import type { Observation } from './observation.js';

export type CaseRecord = { fingerprint: string } & Observation;
/** By case name. */
export type Records = Record<string, CaseRecord>;
export type RecordSets = Record<FollowedVersion, Records>;

const [FIRST, ...LATER] = FOLLOWED_VERSIONS;
const folderOf = (version: FollowedVersion): string => (version === FIRST ? 'records' : `later-records/${version}`);
const fileOf = (topic: string, version: FollowedVersion) =>
  packageFile('test/parity', folderOf(version), `${topic}.json`);

function namesIn(folder: string, extension: string): string[] {
  const path = packageFile('test/parity', folder);
  const files = existsSync(path) ? readdirSync(path, { recursive: true, encoding: 'utf8' }) : [];
  return files.flatMap((file) => (file.endsWith(extension) ? [file.slice(0, -extension.length)] : [])).sort();
}

/** Each case file, as `AREA/TOPIC`. */
export const topics = (): string[] => namesIn('cases', '.yml');
export const recordedTopics = (version = FIRST): string[] => namesIn(folderOf(version), '.json');

export function loadCases(topic: string): ParityCase[] {
  return parseCases(readFileSync(packageFile('test/parity/cases', `${topic}.yml`), 'utf8'), `${topic}.yml`);
}

function read<Entry>(topic: string, version: FollowedVersion): Record<string, Entry> {
  const file = fileOf(topic, version);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Those of the first version. */
export const loadRecords = (topic: string): Records => read(topic, FIRST);

/** A case's records from the versions before this one, the nearest first. */
function recordsBefore(sets: RecordSets, version: FollowedVersion, name: string): CaseRecord[] {
  const earlier = FOLLOWED_VERSIONS.slice(0, FOLLOWED_VERSIONS.indexOf(version));
  return earlier.flatMap((each) => sets[each][name] ?? []).reverse();
}

/** Every version's records in full. One that was taken from a record that is no longer there is left out. */
export function loadRecordSets(topic: string): RecordSets {
  const sets = { [FIRST]: loadRecords(topic) } as RecordSets;
  for (const version of LATER) {
    sets[version] = {};
    for (const [name, later] of Object.entries(read<LaterRecord>(topic, version))) {
      const [record] = recordsBefore(sets, version, name).flatMap((before) => withChanges(before, later) ?? []);
      if (record) sets[version][name] = record;
    }
  }
  return sets;
}

/** In the order of the cases, and without those that are gone. */
export async function saveRecordSets(topic: string, cases: ParityCase[], sets: RecordSets): Promise<void> {
  const names = cases.map(({ name }) => name).filter((name) => sets[FIRST][name]);
  const first = Object.fromEntries(names.map((name) => [name, sets[FIRST][name]]));
  await writeFileAtomically(fileOf(topic, FIRST), `${format(first, '')}\n`);
  for (const version of LATER) {
    const lines = names.flatMap((name) => {
      const record = sets[version][name];
      if (record?.fingerprint !== first[name].fingerprint) return [];
      const [before] = recordsBefore(sets, version, name).filter(
        ({ fingerprint }) => fingerprint === record.fingerprint,
      );
      return ` ${JSON.stringify(name)}: ${formatChanges(asChanges(before, record))}`;
    });
    if (lines.length > 0) await writeFileAtomically(fileOf(topic, version), `{\n${lines.join(',\n')}\n}\n`);
    else await rm(fileOf(topic, version), { force: true });
  }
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
export function currentRecord(topic: string, records: Records, parityCase: ParityCase, version = FIRST): CaseRecord {
  const record = records[parityCase.name];
  if (isCurrent(record, parityCase)) return record;
  throw new Error(
    `The record from ${version} is ${record ? 'stale' : 'missing'}. Run: npm run parity -- --record ${topic}`,
  );
}
