import { matchHostPattern } from '../../../jinja/lookups/host-pattern.js';
import { InputError, UnsupportedError } from '../../../model/errors.js';
import { toBoolean } from '../../../python/boolean.js';
import { pyStr } from '../../../python/repr.js';
import { type Raw, type RawDict, sourceText, type Value } from '../../../python/values.js';
import { asList } from '../../../roles/tasks/keywords.js';
import { withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import { locationOf } from '../../../yaml/locations.js';
import type { Play, Task } from '../load/model.js';
import { readTask } from '../load/task.js';
import type { Position } from './apply-outcome.js';
import { Progress, type RunHost } from './host.js';
import { LOCAL_NAMES } from './inventory.js';
import type { Batch, Run } from './run.js';
import { despiteFailures, flushHandlers, runNodes } from './run-nodes.js';
import { selectNodes } from './tags.js';

const TOP: Position = { blocks: [], rescuable: false, cleansUp: false };

const byName = (hosts: RunHost[]): RunHost[] => hosts.toSorted((a, b) => (a.name < b.name ? -1 : 1));
const ORDERS = new Map<string, (hosts: RunHost[]) => RunHost[]>([
  ['inventory', (hosts) => hosts],
  ['reverse_inventory', (hosts) => hosts.toReversed()],
  ['sorted', byName],
  ['reverse_sorted', (hosts) => byName(hosts).reverse()],
  [
    'shuffle',
    (hosts) =>
      hosts
        .map((host) => ({ host, draw: Math.random() }))
        .sort((a, b) => a.draw - b.draw)
        .map(({ host }) => host),
  ],
]);

/** A play's own keyword, templated with no host's variables. */
function keyword({ loader }: Run, { node, context }: Play, name: string): Value | undefined {
  const raw = node.get(name) ?? null;
  return raw === null ? undefined : (loader.resolveStatic(raw, context, locationOf(node, name)) ?? undefined);
}

function hostsOf(run: Run, play: Play): RunHost[] {
  const location = locationOf(play.node, 'hosts');
  const patterns = [keyword(run, play, 'hosts') ?? []].flat(2).map(pyStr);
  const local = patterns.flatMap((pattern) => pattern.split(/[\s,:]+/)).filter((name) => LOCAL_NAMES.has(name));
  const groups = new Map([...local.map((name): [string, string[]] => [name, [name]]), ...run.inventory.members]);
  const hosts = [...new Set(matchHostPattern(patterns, groups).flatMap((name) => run.inventory.find(name) ?? []))];
  if (hosts.length === 0 && !patterns.every((pattern) => groups.has(pattern))) {
    run.loader.warn(`No host matches "${patterns.join(',')}", so this play is skipped.`, location);
  }
  return hosts;
}

function ordered(run: Run, play: Play, hosts: RunHost[]): RunHost[] {
  const name = pyStr(keyword(run, play, 'order') ?? 'inventory');
  const order = ORDERS.get(name);
  if (order) return order(hosts);
  throw new InputError(`"${name}" is not an order of hosts.`, {
    location: locationOf(play.node, 'order'),
    fix: `Use one of ${[...ORDERS.keys()].join(', ')}.`,
  });
}

function batchesOf(run: Run, play: Play, hosts: RunHost[]): RunHost[][] {
  const sizes = [keyword(run, play, 'serial') ?? []].flat().map((value) => {
    const [, digits, percent] = /^\s*(-?\d+)(?:\.\d+)?(%?)$/.exec(pyStr(value)) ?? [];
    if (digits === undefined) {
      throw new InputError(`"serial" takes numbers and percentages, not "${pyStr(value)}".`, {
        location: locationOf(play.node, 'serial'),
      });
    }
    return percent ? Math.max(1, Math.floor((Number(digits) / 100) * hosts.length)) : Number(digits);
  });
  const batches: RunHost[][] = [];
  for (const rest = [...hosts]; rest.length > 0; ) {
    const size = sizes[batches.length] ?? sizes.at(-1) ?? 0;
    batches.push(rest.splice(0, size > 0 ? size : rest.length));
  }
  return batches;
}

function factsTask(run: Run, { node, context }: Play): Task {
  const args = ['gather_subset', 'gather_timeout', 'fact_path'].flatMap((name) => {
    const value = node.get(name) ?? null;
    return value === null ? [] : [[name, value] as const];
  });
  const task: RawDict = new Map<Value, Raw>([
    ['name', 'Gathering Facts'],
    ['gather_facts', new Map(args)],
    ['run_once', false],
  ]);
  return readTask(run.loader, context.tags.length > 0 ? task : task.set('tags', ['always']), context);
}

async function runBatch(batch: Batch): Promise<void> {
  const { run, play, hosts } = batch;
  const { gathering, forceHandlers } = run.loader.configuration;
  const forced = toBoolean(keyword(run, play, 'force_handlers') ?? forceHandlers);
  if (toBoolean(keyword(run, play, 'gather_facts') ?? gathering !== 'explicit')) {
    const unknown = hosts.filter((host) => gathering !== 'smart' || !host.facts.gathered);
    await runNodes(batch, selectNodes(run, [factsTask(run, play)]), unknown, TOP);
  }
  for (const section of play.sections) {
    const entered = hosts.filter((host) => host.active);
    await runNodes(batch, selectNodes(run, section), entered, { ...TOP, cleansUp: forced === true });
    const flush = (): Promise<void> => flushHandlers(batch, entered, TOP);
    await (forced ? despiteFailures(entered, flush) : flush());
  }
  for (const host of hosts) host.failed ||= host.progress.failing;
  run.succeeded = batch.stop !== 'playbook' && !run.inventory.everyHost.some((host) => host.failed);
  for (const host of hosts) host.failed ||= host.progress.lost;
}

function refusePlayKeywords(run: Run, play: Play): void {
  const { node } = play;
  const strategy = pyStr(keyword(run, play, 'strategy') ?? 'linear');
  const refused =
    withoutBuiltinPrefix(strategy) !== 'linear'
      ? 'strategy'
      : asList(node.get('vars_prompt')).length > 0
        ? 'vars_prompt'
        : undefined;
  if (refused === undefined) return;
  throw new UnsupportedError(
    `${refused === 'strategy' ? `The strategy "${strategy}"` : '"vars_prompt"'} is not supported.`,
    {
      location: locationOf(node, refused),
      fix: 'Remove it, or run with --engine ansible.',
    },
  );
}

/** Runs a play, batch by batch. False when the playbook must stop. */
export async function runPlay(run: Run, play: Play): Promise<boolean> {
  const playHosts = hostsOf(run, play);
  const name =
    pyStr(keyword(run, play, 'name') ?? '') ||
    asList(play.node.get('hosts'))
      .map((raw) => sourceText(raw) ?? '')
      .join(',');
  const limit = keyword(run, play, 'max_fail_percentage');
  const maxFailPercentage = limit === undefined ? undefined : Number.parseFloat(pyStr(limit));
  if (playHosts.length === 0) run.request.emit({ type: 'play-start', name, hosts: [] });
  else refusePlayKeywords(run, play);
  for (const host of playHosts) {
    host.progress = new Progress();
    host.progress.ended = host.progress.removed = host.failed;
  }
  for (const hosts of batchesOf(run, play, ordered(run, play, playHosts))) {
    const batch: Batch = { run, play, name, playHosts, hosts, maxFailPercentage };
    const failedBefore = hosts.some((host) => host.failed);
    run.request.emit({ type: 'play-start', name, hosts: hosts.map((host) => host.name) });
    await runBatch(batch);
    if (batch.stop === 'playbook' || (!failedBefore && hosts.every((host) => host.failed))) return false;
    if (batch.stop === 'play') break;
  }
  return true;
}
