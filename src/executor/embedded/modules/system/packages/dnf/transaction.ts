import { posix } from 'node:path';
import type { CommandResult } from '../../../../../../host/host.js';
import { type RpmEntry, readRpmDatabase, rpmVersion } from '../../../../../../host/state/packages/rpm.js';
import { ModuleFailure } from '../../../define.js';
import type { DnfContext } from './arguments.js';
import type { Dnf } from './command.js';
import { parseTransactionTable, type TableRow } from './transaction-table.js';

/** Packages as `name-[epoch:]version-release.arch`. */
export interface Changes {
  added: string[];
  removed: string[];
}

const nevraOf = (entry: RpmEntry): string => `${entry.name}-${rpmVersion(entry)}.${entry.arch}`;

function failureOf({ stdout, stderr }: CommandResult): ModuleFailure {
  const output = `${stdout}\n${stderr}`;
  const failures = Array.from(
    output.matchAll(/^(?:No match for argument|(All matches were filtered out.*?)): (.*)$/gm),
    ([line, isFiltered, spec]) => (isFiltered ? `${spec} ${line}` : `No package ${spec} available.`),
  );
  const result = { results: [], rc: 1 };
  if (failures.length > 0)
    return new ModuleFailure('Failed to install some of the specified packages', { failures, ...result });
  const unopened = /^Could not open: .*/m.exec(output)?.[0];
  if (unopened) return new ModuleFailure(`Error occurred attempting remote rpm operation: ${unopened}`, result);
  const [unsigned, file] = /^Package (\S+) is not signed/m.exec(output) ?? [];
  if (unsigned && file) {
    const stem = posix.basename(file, '.rpm');
    const row = parseTransactionTable(stdout).find(({ nevra }) => nevra.replace(/-\d+:/, '-') === stem);
    return new ModuleFailure(`Failed to validate GPG signature for ${row?.nevra ?? stem}: ${unsigned}`);
  }
  const cause = stderr
    .replace(/^Error: /m, '')
    .replace(/^Operation aborted.*\n?/m, '')
    .trimEnd();
  if (/^\s*Problem/m.test(cause))
    return new ModuleFailure(`Depsolve Error occurred: ${cause}`, { failures, ...result });
  if (cause.includes('superuser privileges')) {
    return new ModuleFailure('This command has to be run under the root user.', { results: [] });
  }
  return new ModuleFailure(`Unknown Error occurred: ${cause}`, { failures, ...result });
}

/** An upgrade of what is not installed is no fault here: the caller installs that. */
function succeeded(result: CommandResult): boolean {
  return result.rc === 0 || /Operation aborted|No packages marked for upgrade/.test(result.stderr);
}

function switchesFor({ args }: DnfContext, verb: string): string[] {
  if (verb !== 'install' && verb !== 'upgrade') return [];
  return [
    ...(args.allowerasing ? ['--allowerasing'] : []),
    ...(args.skip_broken ? ['--setopt=strict=false'] : []),
    ...(args.security && verb === 'upgrade' ? ['--security'] : []),
    ...(args.bugfix && verb === 'upgrade' ? ['--bugfix'] : []),
    ...(args.download_only ? ['--downloadonly'] : []),
  ];
}

/** What dnf would do. */
export async function rehearse(context: DnfContext, dnf: Dnf, verb: string, specs: string[]): Promise<TableRow[]> {
  const result = await dnf.run(verb, '--assumeno', ...switchesFor(context, verb), ...specs);
  if (!succeeded(result)) throw failureOf(result);
  return parseTransactionTable(`${result.stdout}\n${result.stderr}`);
}

function changesIn(rows: TableRow[], installed: RpmEntry[]): Changes {
  const replaced = rows
    .filter(({ action }) => action === 'Upgrading' || action === 'Downgrading')
    .map(({ name }) => name);
  return {
    added: rows.filter(({ action }) => action !== 'Removing').map(({ nevra }) => nevra),
    removed: [
      ...rows.filter(({ action }) => action === 'Removing').map(({ nevra }) => nevra),
      ...installed.filter(({ name }) => replaced.includes(name)).map(nevraOf),
    ],
  };
}

/** Runs `dnf VERB SPECS`, or in check mode asks what it would do. */
export async function transact(context: DnfContext, dnf: Dnf, verb: string, specs: string[]): Promise<Changes> {
  const { args, host, checkMode } = context;
  const before = await readRpmDatabase(host);
  if (checkMode) return changesIn(await rehearse(context, dnf, verb, specs), before);
  const result = await dnf.run(verb, '--assumeyes', ...switchesFor(context, verb), ...specs);
  if (!succeeded(result)) throw failureOf(result);
  if (args.download_only) return changesIn(parseTransactionTable(`${result.stdout}\n${result.stderr}`), before);
  const names = (entries: RpmEntry[]) => new Set(entries.filter(({ arch }) => arch !== '').map(nevraOf));
  const [old, now] = [names(before), names(await readRpmDatabase(host))];
  return { added: [...now].filter((it) => !old.has(it)), removed: [...old].filter((it) => !now.has(it)) };
}
