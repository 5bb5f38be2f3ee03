import type { Behaviour } from '../../../../model/follows.js';
import type { ModuleResult } from '../define.js';
import type { Call } from './hand-overs.js';

type Draft = Record<string, ModuleResult[string]>;

interface Addition {
  behaviour: Behaviour;
  module: string;
  add(result: Draft, call: Call): void | Promise<void>;
}

const BLOCKS_SCRIPT = 'src/executor/embedded/modules/versions/blocks.py';
const BLOCK_BYTES = 512;

function addDiskUsage(file: Draft): void {
  if (typeof file.blocks === 'number') file.disk_usage_bytes = file.blocks * BLOCK_BYTES;
}

async function addFoundDiskUsage(result: Draft, { host }: Call): Promise<void> {
  const files = result.files as Draft[];
  const counts = await host.call<number[]>(BLOCKS_SCRIPT, 'count', { paths: files.map(({ path }) => path) });
  for (const [index, file] of files.entries()) addDiskUsage(Object.assign(file, { blocks: counts[index] }));
}

function rewordUndecodable(result: Draft): void {
  const skipped = result.skipped_paths as Map<string, string>;
  for (const [path, reason] of skipped) {
    skipped.set(
      path,
      reason
        .replace(
          /^Failed to read the file (.*) due to an encoding error. current encoding/s,
          "Failed to decode the file '$1' with encoding",
        )
        .replace(/: None \(default determined .*/, ': utf-8 (Python default)'),
    );
  }
}

/** What later versions add to a module's result. */
const ADDITIONS: Addition[] = [
  { behaviour: 'disk-usage', module: 'stat', add: ({ stat }) => addDiskUsage(stat as Draft) },
  { behaviour: 'disk-usage', module: 'find', add: addFoundDiskUsage },
  { behaviour: 'plainer-messages', module: 'find', add: rewordUndecodable },
  {
    behaviour: 'fetch-names-file',
    module: 'fetch',
    add(result, { args }) {
      if (result.changed) result.file = String(args.src);
    },
  },
  {
    behaviour: 'skips-explained',
    module: 'raw',
    add(result) {
      if (result.skipped) result.msg = 'Task `raw` did not execute due to check_mode';
    },
  },
  {
    behaviour: 'skips-explained',
    module: 'wait_for_connection',
    add(result) {
      if (result.skipped) result.msg = '`wait_for_connection` did not execute due to check mode';
    },
  },
];

export async function withAdditions(name: string, result: ModuleResult, call: Call): Promise<ModuleResult> {
  for (const { behaviour, module, add } of ADDITIONS) {
    if (module === name && call.follows.has(behaviour)) await add(result, call);
  }
  return result;
}
