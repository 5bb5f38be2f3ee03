import type { Host } from '../host/host.js';
import { peek } from '../host/state/disk/text.js';
import type { TaskSecrets } from '../model/events.js';
import { isJsonObject, type Json } from '../model/json.js';
import type { RunResult } from '../model/results.js';
import { ranNoLogTask } from './context.js';

const MASK = '********';
const SEPARATORS = /[\s"'`=:,;<>()[\]{}@/]+/;
/** From this length on, a secret is masked inside a longer word too. */
const UNMISTAKABLE_LENGTH = 6;
/** Arguments that say where and how, and results that say how it went. */
const PUBLIC_KEY =
  /^(dest|path|src|mode|owner|group|state|size|uid|gid|rc|start|end|delta|changed|failed|diff|invocation)$/;

/** Beside the runs, so that no report can hold them. */
const secretsByRun = new WeakMap<RunResult, TaskSecrets[]>();

export function noteSecrets(run: RunResult, secrets: TaskSecrets): void {
  secretsByRun
    .set(run, secretsByRun.get(run) ?? [])
    .get(run)
    ?.push(secrets);
}

function textsIn(value: Json | undefined): string[] {
  if (typeof value === 'string' || typeof value === 'number') return [String(value)];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

function withoutPublicKeys(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutPublicKeys);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).filter(([key]) => !PUBLIC_KEY.test(key)));
}

/** What `template` or `copy` wrote is in no argument. Undefined when the file no longer tells. */
async function writtenBy({ args, others }: TaskSecrets, host: Host): Promise<string | undefined> {
  if (args.src === undefined || args.state === 'link') return '';
  const [result] = [others].flat();
  const dest = (isJsonObject(result) ? result.dest : undefined) ?? args.dest;
  return typeof dest === 'string' ? (await peek(host, dest)) || undefined : '';
}

/** The texts that tasks under `no_log` used. Undefined when some are not known, as after a cached `prepare`. */
export async function secretTexts(runs: RunResult[], host: Host): Promise<string[] | undefined> {
  if (runs.some((run) => !secretsByRun.has(run) && ranNoLogTask([run]))) return undefined;
  const tasks = runs.flatMap((run) => secretsByRun.get(run) ?? []);
  const files = await Promise.all(tasks.map((task) => writtenBy(task, host)));
  if (files.includes(undefined)) return undefined;
  return [...files, ...tasks.map(({ args, others }) => withoutPublicKeys([args, others]))].flatMap(textsIn);
}

/** Masks each secret, each of its lines and each of its words, since a service may print any part. */
export function maskSecrets(text: string, secrets: string[]): string {
  const lines = secrets.flatMap((secret) => secret.split('\n')).map((line) => line.trim());
  const words = lines.flatMap((line) => line.split(SEPARATORS)).filter((word) => word.length > 2);
  const hidden = new Uint8Array(text.length);
  for (const secret of new Set([...lines.filter((line) => line.length > 1), ...words])) {
    for (let at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + 1)) {
      const inWord = /\w/.test(text.charAt(at - 1) + text.charAt(at + secret.length));
      if (!inWord || secret.length >= UNMISTAKABLE_LENGTH) hidden.fill(1, at, at + secret.length);
    }
  }
  return Array.from(hidden, (isHidden, at) => (isHidden ? (hidden[at - 1] ? '' : MASK) : text[at])).join('');
}
