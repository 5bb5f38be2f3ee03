// Collects what a template uses that is deprecated. Templating never waits, so one watch is open at a time.
import type { Deprecated } from '../model/deprecations.js';
import type { Location } from '../model/errors.js';
import { TemplateError } from '../python/errors.js';
import { type Raw, Template } from '../python/values.js';
import type { Templar } from './plugin.js';
import { HEADER_PREFIX } from './syntax/header.js';
import { branchingScopes } from './syntax/late-names.js';
import type { Statement } from './syntax/nodes.js';
import { parse } from './syntax/parse.js';

interface WatchedSource {
  text: string;
  location?: Location | undefined;
  file?: string;
}

interface Watch {
  line?: number;
  found?: Map<string, { what: Deprecated; line: number | undefined }>;
  included?: Set<string>;
  /** The names of each scope entered that has branches. */
  scopes?: Set<readonly string[]>;
}

let watch: Watch | undefined;

/** For variables, filters and lookups. It does nothing outside a template. */
export function noteDeprecated(what: Deprecated): void {
  if (!watch) return;
  watch.found ??= new Map();
  watch.found.set(`${watch.line} ${'kind' in what ? what.kind + what.subject : what.message}`, {
    what,
    line: watch.line,
  });
}

/** For each variable that a template looks up. */
export function noteVariable(name: string, raw: Raw | undefined): void {
  if (raw instanceof Map) {
    if (raw.get('skipped') === true && raw.has('skipped_reason')) noteDeprecated({ kind: 'skipped-reason' });
    if (raw.get('failed') === true && raw.has('timedout')) noteDeprecated({ kind: 'timedout-frame' });
  } else if (name === 'vars' && raw === undefined) noteDeprecated({ kind: 'vars-dictionary' });
  else if (name === 'play_hosts' && raw !== undefined) noteDeprecated({ kind: 'play-hosts' });
}

export function noteIncluded(file: string): void {
  if (!watch) return;
  watch.included ??= new Set();
  watch.included.add(file);
}

export function noteStatement({ line }: Statement): void {
  if (watch) watch.line = line;
}

export function noteScope(body: Statement[]): void {
  const names = branchingScopes.get(body);
  if (!watch || !names) return;
  watch.scopes ??= new Set();
  watch.scopes.add(names);
}

/** For a copy of all variables, which is no use of any one of them. */
export function unwatched<T>(read: () => T): T {
  const outer = watch;
  watch = undefined;
  try {
    return read();
  } finally {
    watch = outer;
  }
}

/** Runs a template, and tells the templar's host what it used, even if it fails. */
export function watched<T>(source: WatchedSource, templar: Templar, run: () => T): T {
  const { deprecated } = templar.host;
  if (!deprecated) return unwatched(run);
  const outer = watch;
  const own: Watch = {};
  watch = own;
  try {
    return run();
  } finally {
    try {
      for (const names of own.scopes ?? []) lookUp(names, templar);
    } finally {
      watch = outer;
    }
    if (own.found) {
      const { text, location, file } = source;
      const files = file === undefined ? undefined : [file, ...(own.included ?? [])];
      const headerLines = Number(text.startsWith(HEADER_PREFIX));
      for (const { what, line } of own.found.values())
        deprecated(what, { text, location, files, line: line && line + headerLines });
    }
  }
}

const lookedUp = new WeakMap<Templar, Set<Template>>();

/**
 * Jinja looks up all the names of a scope as it enters it, so Ansible reports those of a branch that is not taken, and
 * those in their values. Nothing is evaluated here.
 */
function lookUp(names: readonly string[], templar: Templar): void {
  for (const name of names) {
    const raw = templar.scope.get(name);
    noteVariable(name, raw);
    if (!(raw instanceof Template)) continue;
    const seen = lookedUp.get(templar) ?? new Set();
    if (seen.has(raw)) continue;
    lookedUp.set(templar, seen.add(raw));
    watched({ text: raw.source, location: raw.location }, templar, () => lookUp(namesIn(raw), templar));
  }
}

function namesIn({ source }: Template): string[] {
  try {
    return parse(source, 'inline').variables;
  } catch (error) {
    if (error instanceof TemplateError) return [];
    throw error;
  }
}
