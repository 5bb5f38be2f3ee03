import type { Deprecated, Notice } from '../../model/deprecations.js';
import { isJsonObject, type Json, type JsonObject } from '../../model/json.js';
import { recognise } from './describe.js';

export interface ModuleCall {
  args: JsonObject;
  /** It is neither builtin nor in a `library/` folder. */
  inCollection: boolean;
}

/** Shorter values are masked only as whole words. */
const LONG_VALUE = 8;

const textOf = (value: Json | undefined): string | undefined =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;

function textsIn(value: Json | undefined): string[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(textsIn);
  return [textOf(value)?.trim() ?? ''].filter(Boolean);
}

/** A module may quote an argument that it declares `no_log`, and nothing outside it tells which those are. */
function withoutValues(text: string, args: JsonObject): string {
  const pairs = Object.entries(args).flatMap(([name, value]) => textsIn(value).map((each) => [each, name] as const));
  const names = new Map(pairs.filter(([value]) => text.includes(value)).sort(([a], [b]) => b.length - a.length));
  const patterns = Array.from(names.keys(), (value) => {
    const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return value.length < LONG_VALUE ? `(?<![A-Za-z0-9])${literal}(?![A-Za-z0-9])` : literal;
  });
  return names.size > 0 ? text.replace(new RegExp(patterns.join('|'), 'g'), (value) => `<${names.get(value)}>`) : text;
}

/** Before 2.19 an entry is flat. Since then it has an `event` and a `deprecator`. */
function noticeOf(entry: JsonObject): Notice {
  const event = isJsonObject(entry.event) ? entry.event : entry;
  const announcer = textOf(isJsonObject(entry.deprecator) ? entry.deprecator.resolved_name : entry.collection_name);
  const collection = /^(?!ansible\.legacy\b)\w+\.\w+/.exec(announcer ?? '')?.[0] ?? '';
  return {
    message: textOf(event.msg) ?? '',
    help: textOf(event.help_text),
    removedIn: textOf(entry.version ?? entry.date),
    collection: collection === 'ansible.builtin' ? undefined : collection,
  };
}

function entriesIn(stdout: string): JsonObject[] {
  if (!stdout.includes('"deprecations"')) return [];
  try {
    const result = JSON.parse(stdout.slice(stdout.search(/^\s*\{/m), stdout.lastIndexOf('}') + 1)) as JsonObject;
    return [result.deprecations]
      .flat()
      .map((entry) => (typeof entry === 'string' ? { msg: entry } : entry))
      .filter(isJsonObject);
  } catch {
    // The task fails, and says why.
    return [];
  }
}

/** The deprecations in what a module printed. */
export function moduleNotices(stdout: string, { args, inCollection }: ModuleCall): Deprecated[] {
  return entriesIn(stdout)
    .map(noticeOf)
    .map(
      (notice) =>
        recognise(notice) ?? {
          ...notice,
          message: withoutValues(notice.message, args),
          help: notice.help && withoutValues(notice.help, args),
          aboutDependency: inCollection && notice.collection === undefined,
        },
    );
}
