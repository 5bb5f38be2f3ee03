import type { Readable } from 'node:stream';
import { type Host, HostError } from '../../../../host/host.js';
import { UnsupportedError } from '../../../../model/errors.js';
import { splitShellWords } from '../../../../python/shell-words.js';
import { ModuleFailure } from '../define.js';
import { runProgram } from '../system/programs.js';
import { crash, withBytesPaths } from './os-errors.js';
import { dirName } from './paths.js';
import { SCRIPTS } from './scripts.js';

export interface PlaceOptions {
  /** Write into the file itself where it cannot be replaced, as a container's /etc/hosts cannot. */
  unsafeWrites?: boolean | undefined;
  /** False leaves the new file its own owner and mode. Default: those of the file that it replaces. */
  keepAttributes?: boolean;
  /** Name the staged file as bytes in a failure, as `copy` does. */
  quotesBytes?: boolean;
}

interface MoveFailure {
  error: string;
  /** Null when no file could be made beside the destination. */
  temporary: string | null;
}

/**
 * Lends `work` a private folder on the target. It lies apart from the destination, as Ansible's does, so a validator
 * finds no neighbours of the file here that it would miss there.
 */
export async function withStagingFolder<T>(host: Host, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await host.call<string>(SCRIPTS.place, 'make_staging_folder');
  try {
    return await work(folder);
  } finally {
    // After a timeout the task's own signal refuses every request. A dead target has already failed the work.
    const cleaner = host.view({ signal: new AbortController().signal });
    await cleaner.system('shutil.rmtree', [folder, true]).catch(() => undefined);
  }
}

/** Moves a staged file over `dest` in one step. A new file gets the umask's mode. */
export async function moveIntoPlace(
  host: Host,
  uploaded: string,
  dest: string,
  options: PlaceOptions = {},
): Promise<void> {
  const failure = await host.call<MoveFailure | null>(SCRIPTS.place, 'move', {
    source: uploaded,
    dest,
    keep_attributes: options.keepAttributes ?? true,
    unsafe_writes: options.unsafeWrites ?? false,
  });
  if (failure === null) return;
  const cause = withBytesPaths({ message: failure.error });
  throw crash(
    failure.temporary === null
      ? `The destination directory '${dirName(dest)}' is not writable by the current user: ${cause}`
      : `Unable to make ${options.quotesBytes ? 'b' : ''}'${uploaded}' into to '${dest}', failed final rename from '${failure.temporary}': ${cause}`,
  );
}

/** Stages content, validates it if asked, and moves it over `dest`. */
export function placeContent(
  host: Host,
  dest: string,
  content: string | Uint8Array | Readable,
  options: PlaceOptions & { validate?: string | undefined } = {},
): Promise<void> {
  return withStagingFolder(host, async (folder) => {
    const uploaded = `${folder}/tmp${Math.random().toString(36).slice(2, 10).padEnd(8, '0')}`;
    await host.write(uploaded, content, { mode: 0o600 });
    if (options.validate) {
      const { rc, stderr } = await runValidator(host, options.validate, uploaded);
      if (rc !== 0) throw new ModuleFailure(`failed to validate: rc:${rc} error:${stderr}`);
    }
    await moveIntoPlace(host, uploaded, dest, options);
  });
}

export function backupName(host: Host, path: string): Promise<string> {
  return host.call<string>(SCRIPTS.place, 'backup_name', { path });
}

/** Copies the file to a dated name beside it, and gives that name. */
export async function backUp(host: Host, path: string): Promise<string> {
  const copy = await backupName(host, path);
  await host.call(SCRIPTS.place, 'back_up', { path, copy }).catch((error: unknown) => {
    throw error instanceof HostError
      ? crash(`Could not make backup of '${path}' to '${copy}': ${error.message}`)
      : error;
  });
  return copy;
}

/** Runs a `validate` command, without a shell, with `path` for its `%s`. */
export async function runValidator(
  host: Host,
  validate: string,
  path: string,
): Promise<{ rc: number; stdout: string; stderr: string }> {
  if (!validate.includes('%s')) throw new ModuleFailure(`validate must contain %s: ${validate}`);
  const marks = (validate.match(/%.?/gs) ?? []).filter((mark) => mark !== '%%');
  if (marks.join() !== '%s') throw crash('not enough arguments for format string');
  const words = splitShellWords(validate).map((word) => word.replace(/%[%s]/g, (mark) => (mark === '%s' ? path : '%')));
  const argv = await Promise.all(words.map((word) => (/^~|\$/.test(word) ? host.expandPath(word) : word)));
  return runProgram(host, argv);
}

/** Some of Ansible's modules look for the folder of `dest`, and fail when it names none. */
export function refuseBareName(dest: string): void {
  if (!dest.includes('/')) throw new UnsupportedError(`The dest "${dest}" names no folder`);
}
