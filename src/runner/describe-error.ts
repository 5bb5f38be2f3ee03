import { messageOf, RolecallError } from '../model/errors.js';
import type { JobError } from '../model/results.js';

export function describeError(error: unknown): JobError {
  if (error instanceof RolecallError) {
    const { kind, message, location, fix } = error;
    const others = error.others?.map((other) => ({ message: other.message, location: other.location, fix: other.fix }));
    return { kind, message, location, fix, ...(others && { others }) };
  }
  // A system call on this machine: a full disk, a folder that may not be read.
  if (error instanceof Error && 'syscall' in error) return { kind: 'environment', message: `${error.message}.` };
  const detail = process.env.ROLECALL_DEBUG && error instanceof Error ? error.stack : messageOf(error);
  return {
    kind: 'environment',
    message: `Rolecall itself went wrong: ${detail}.`,
    fix: 'Please report it; ROLECALL_DEBUG=1 shows where.',
  };
}
