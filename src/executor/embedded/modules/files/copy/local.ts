import { statSync } from 'node:fs';
import { messageOf } from '../../../../../model/errors.js';
import { ActionFailure, type Controller, ModuleFailure, type ModuleResult } from '../../define.js';
import type { FileAttributes } from '../attributes.js';
import { ensureDirectory } from '../file/directory.js';
import type { FileJob, Reporting } from '../file/job.js';
import { ensureSymlink } from '../file/links.js';
import { describingPath, lookAt } from '../path-info.js';
import { baseName, joinPath } from '../paths.js';
import type { InstallOptions } from './arguments.js';
import { Payload } from './payload.js';
import { sendFile, withDest } from './send.js';
import { readSourceTree, type SourceTree } from './source-tree.js';

type Context = Reporting & { controller: Controller };
type LocalOptions = InstallOptions & { decrypt: boolean; local_follow: boolean | undefined };

/** `mode: preserve` means the mode of the user's own file. */
export function withSourceMode<Options extends FileAttributes>(options: Options, source: string): Options {
  return options.mode === 'preserve' ? { ...options, mode: statSync(source).mode & 0o7777 } : options;
}

/** Copies a file or a folder of the user's. A folder named with a trailing slash gives only its contents. */
export async function copyLocal(
  context: Context,
  options: LocalOptions,
  src: string,
  given: string,
): Promise<ModuleResult> {
  const found = findSource(context.controller, src).replace(/(?<=.)\/+$/, '');
  const source = src.endsWith('/') ? `${found}/` : found;
  const isFolder = statSync(found).isDirectory();
  const tree: SourceTree = isFolder
    ? readSourceTree(source, baseName(source), options.local_follow ?? true)
    : { files: [{ source: found, name: baseName(found) }], folders: [], links: [] };
  const dest = isFolder && !given.endsWith('/') ? `${given}/` : given;
  const nested = tree.folders.length > 0;

  const results: ModuleResult[] = [];
  for (const { source, name } of tree.files) {
    const payload = readPayload(context.controller, source, options.decrypt);
    const fileOptions = { ...withSourceMode(options, source), follow: options.follow && !nested };
    const result = await sendFile(context, fileOptions, dest, { payload, name });
    if (result) results.push(result);
  }
  const ensure = async (name: string, attributes: FileAttributes, work: (job: FileJob) => Promise<ModuleResult>) => {
    const path = joinPath(dest, name);
    const job = { context, path, stat: await lookAt(context.host, path), attributes, follow: true };
    results.push(await describingPath(context.host, () => work(job)));
  };
  for (const name of tree.folders) {
    await ensure(name, { ...options, mode: options.directory_mode }, ensureDirectory);
  }
  for (const { target, name } of tree.links) {
    const attributes = options.mode === 'preserve' ? { ...options, mode: undefined } : options;
    await ensure(name, attributes, (job) => ensureSymlink({ ...job, follow: !nested }, target, true));
  }

  // With one file, Ansible reports only the last step, even where that was a folder and the file changed.
  const last = results.at(-1);
  if (last && tree.files.length === 1) return withDest(last);
  return { dest, src: source, changed: results.some((result) => result.changed) };
}

function findSource(controller: Controller, src: string): string {
  try {
    return controller.findFile('files', src);
  } catch (error) {
    if (!(error instanceof ModuleFailure)) throw error;
    throw new ActionFailure(`Unexpected AnsibleActionFail error: ${error.message}`);
  }
}

function readPayload(controller: Controller, path: string, decrypt: boolean): Payload {
  try {
    return Payload.ofFile(controller, path, decrypt);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new ModuleFailure(`could not find src=${path}, ${messageOf(error)}`);
  }
}
