import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../model/errors.js';

/** A path under Rolecall's cache folder. */
export function cachePath(...parts: string[]): string {
  const { ROLECALL_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return join(ROLECALL_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'rolecall'), ...parts);
}

/** The bytes that a part of the cache may hold, by a variable of the environment that gives megabytes. */
export function sizeLimit(variable: string, defaultMegabytes: number): number {
  const text = process.env[variable] || String(defaultMegabytes);
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * 1e6;
  throw new InputError(`${variable} is "${text}", which is no number.`, { fix: 'Give megabytes, such as 2000.' });
}

/** Writes beside the file and renames, so that no reader sees half of it. */
export async function writeFileAtomically(file: string, content: string | Uint8Array, mode?: number): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    await writeFile(draft, content, { mode });
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Fills `folder` unless it exists. It appears whole or not at all; of several runs at once, the first wins. */
export async function fillFolderOnce(folder: string, fill: (draft: string) => Promise<void>): Promise<string> {
  if (existsSync(folder)) return folder;
  const draft = `${folder}.${randomUUID()}.tmp`;
  await mkdir(draft, { recursive: true });
  try {
    await fill(draft);
    await rename(draft, folder).catch((error: unknown) => {
      if (!existsSync(folder)) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return folder;
}
