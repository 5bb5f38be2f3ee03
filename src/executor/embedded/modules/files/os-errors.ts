import { HostError } from '../../../../host/host.js';
import { ModuleFailure, type ModuleResult } from '../define.js';

/** Python's text for an error, had the call been given its paths as bytes, as Ansible's file modules give them. */
export function withBytesPaths(error: { message: string }): string {
  return error.message.replace(/(: | -> )('.*?'|".*?")(?= -> |$)/g, (_, lead: string, quoted: string) => {
    const escaped = quoted.replace(/[^\0-\x7f]+/g, (text) => Buffer.from(text).toString('hex').replace(/../g, '\\x$&'));
    return `${lead}b${escaped}`;
  });
}

/** `Permission denied`, without the number or the path. */
export function reasonOf(error: HostError): string {
  return error.message.replace(/^\[Errno \d+\] ([^:]*).*/s, '$1');
}

/** A failure that Ansible's module does not foresee, in the words that Ansible then uses. */
export function crash(message: string): ModuleFailure {
  return new ModuleFailure(`Task failed: Module failed: ${message}`);
}

/** Turns a system call's error into the task's failure. */
export async function orFail<T>(
  request: Promise<T>,
  message: string | ((error: HostError) => string),
  result?: ModuleResult,
): Promise<T> {
  try {
    return await request;
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    throw new ModuleFailure(typeof message === 'string' ? message : message(error), result);
  }
}
