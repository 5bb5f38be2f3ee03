import { HostError } from '../../../../target/host.js';
import { ModuleFailure, type ModuleResult } from '../define.js';

/** Python's text for an error, had the call been given its paths as bytes, as Ansible's file modules give them. */
export function withBytesPaths(error: HostError): string {
  return error.message.replace(/(: | -> )('.*?'|".*?")(?= -> |$)/g, (_, lead: string, quoted: string) => {
    const escaped = quoted.replace(/[^\0-\x7f]+/g, (text) => Buffer.from(text).toString('hex').replace(/../g, '\\x$&'));
    return `${lead}b${escaped}`;
  });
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
