import { createHash } from 'node:crypto';
import { isJsonObject, type Json, type JsonObject } from '../../../src/model/json.js';

/** A path and its new value. A path alone is a key that has gone. */
type Change = [path: (string | number)[], value?: Json];

/** A record as what differs from that of the version before, which `base` identifies. */
export type LaterRecord = { base: string; changes?: Change[] };

function sorted(value: Json | undefined): unknown {
  if (Array.isArray(value)) return value.map(sorted);
  if (!isJsonObject(value)) return value;
  return Object.keys(value)
    .sort()
    .map((key) => [key, sorted(value[key])]);
}

const digestOf = (record: Json): string =>
  createHash('sha256')
    .update(JSON.stringify(sorted(record)))
    .digest('hex')
    .slice(0, 12);

function changesBetween(before: Json | undefined, after: Json | undefined, path: Change[0]): Change[] {
  if (Array.isArray(before) && Array.isArray(after) && before.length === after.length) {
    return before.flatMap((item, index) => changesBetween(item, after[index], [...path, index]));
  }
  if (isJsonObject(before) && isJsonObject(after)) {
    return Object.keys({ ...before, ...after }).flatMap((key) =>
      changesBetween(before[key], after[key], [...path, key]),
    );
  }
  if (before === after) return [];
  return [after === undefined ? [path] : [path, after]];
}

export function asChanges(before: Json, after: Json): LaterRecord {
  const changes = changesBetween(before, after, []);
  return { base: digestOf(before), ...(changes.length > 0 && { changes }) };
}

/** Undefined when the record before is no longer the one that the changes were taken from. */
export function withChanges<T extends Json>(before: T, { base, changes = [] }: LaterRecord): T | undefined {
  if (digestOf(before) !== base) return undefined;
  const after = structuredClone(before);
  for (const [path, value] of changes) {
    const parent = path.slice(0, -1).reduce((inner, key) => inner[key] as JsonObject, after as JsonObject);
    const key = path[path.length - 1];
    if (value === undefined) delete parent[key];
    else parent[key] = value;
  }
  return after;
}

/** One line a change. */
export function formatChanges({ base, changes }: LaterRecord): string {
  const lines = changes?.map((change) => `  ${JSON.stringify(change)}`).join(',\n');
  return `{"base":"${base}"${lines ? `,"changes":[\n${lines}\n ]` : ''}}`;
}
