import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Host } from '../../../host/host.js';
import { packageFile } from '../../../local/package-files.js';
import type { ModuleOutput } from './module-output.js';

const FOLDER = 'src/executor/embedded/borrowed/target';
const POOL = `${FOLDER}/pool.py`;

/** A Python module with all that it imports from Ansible, as Ansible packs it. */
export interface PythonBundle {
  style: 'python';
  /** `ansible.modules.cron` */
  importName: string;
  /** How arguments and results are serialised, since 2.19. */
  profile: string | null;
  /** The hash of each file, by its path in the zip file that Ansible would send. */
  files: Record<string, string>;
  /** By hash, in base64. */
  contents: Record<string, string>;
  /** The parts of the standard library that it is likely to import. */
  standardImports: string[];
}

type Reply = { missing: string[] } | { rc: number; stdout: Buffer; stderr: Buffer };

/** Runs a module in a fork of a process that has Ansible's module code loaded. Only files that the target lacks are sent. */
export async function runWarm(
  host: Host,
  { contents, style, ...bundle }: PythonBundle,
  call: { interpreter: string; argumentsJson: string; signal: AbortSignal },
): Promise<ModuleOutput> {
  const id = randomUUID();
  const request = { call_id: id, interpreter: call.interpreter, module: { ...bundle, arguments: call.argumentsJson } };
  try {
    // The agent may be replaced at any time, and then knows nothing again.
    for (let sources: Record<string, Buffer> = {}; ; ) {
      const reply = await host.call<Reply>(POOL, 'run', { ...request, sources });
      if ('rc' in reply) return { rc: reply.rc, stdout: reply.stdout.toString(), stderr: reply.stderr.toString() };
      sources = { ...sources };
      for (const hash of reply.missing) {
        sources[hash] =
          hash === 'warm'
            ? await readFile(packageFile(FOLDER, 'warm.py'))
            : Buffer.from(contents[hash] ?? '', 'base64');
      }
    }
  } catch (error) {
    // The module is no child of the request that was cancelled, so it has to be ended by name.
    if (call.signal.aborted)
      await host
        .view({ signal: AbortSignal.timeout(1000) })
        .call(POOL, 'cancel', { call_id: id })
        .catch(() => {});
    throw error;
  }
}
