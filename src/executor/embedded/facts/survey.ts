import type { Host } from '../../../host/host.js';
import { UnsupportedError } from '../../../model/errors.js';
import type { PlainObject } from '../../../python/convert.js';

/** What a collector of facts is given. */
export interface Survey {
  host: Host;
  /** Where local facts lie. */
  factPath: string;
  /** The real module is at hand. */
  canBorrow: boolean;
  warn(message: string): void;
}

export type Collector = (survey: Survey) => Promise<PlainObject>;

/** By path: the stripped text, or null for a folder or a file that cannot be read. */
export type FoundFiles = Record<string, string | null>;

export function probe<T>(host: Host, name: string, kwargs?: Record<string, unknown>): Promise<T> {
  return host.call<T>('src/executor/embedded/facts/probe.py', name, kwargs);
}

/** Reads all that the glob patterns match, in one request. */
export function readFiles(host: Host, ...patterns: string[]): Promise<FoundFiles> {
  return probe(host, 'read_files', { patterns });
}

/** Where each existing path that the glob patterns match leads. */
export function realPaths(host: Host, ...patterns: string[]): Promise<Record<string, string>> {
  return probe(host, 'real_paths', { patterns });
}

/** What a program prints, or undefined when it is missing or fails. */
export async function outputOf(host: Host, program: string, ...args: string[]): Promise<string | undefined> {
  const path = await host.which(program);
  if (path === undefined) return undefined;
  const { rc, stdout } = await host.run([path, ...args], { env: { LC_ALL: 'C' } });
  return rc === 0 ? stdout : undefined;
}

export function wordsOf(text: string | null | undefined): string[] {
  return text?.match(/\S+/g) ?? [];
}

/** Lines of `NAME=value`, with the quotes taken off. */
export function parseAssignments(text: string | null | undefined): Map<string, string> {
  const lines = (text ?? '').matchAll(/^\s*(\w+)=(["']?)(.*?)\2\s*$/gm);
  return new Map(Array.from(lines, ([, name = '', , value = '']) => [name, value]));
}

export function cannotGather(what: string): UnsupportedError {
  return new UnsupportedError(`The embedded executor cannot gather ${what}`, { fix: 'Run it with --engine ansible.' });
}
