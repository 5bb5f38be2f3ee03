import type { BecomeError } from '../../../host/host.js';
import { toDict } from '../../../python/convert.js';
import type { Dict } from '../../../python/values.js';

/** The result of a module whose Python never started. */
export function neverStarted({ rc, stderr }: { rc: number; stderr: string }): Dict {
  const msg = 'Module result deserialization failed: No start of json char found';
  return toDict({ failed: true, msg, module_stdout: '', module_stderr: stderr, rc });
}

export function becomeFailure({ message, failure }: BecomeError): Dict {
  return failure ? neverStarted(failure) : toDict({ failed: true, msg: message });
}
