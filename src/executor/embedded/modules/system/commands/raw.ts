import type { CommandResult } from '../../../../../host/host.js';
import { defineModule, ModuleFailure, type ModuleResult } from '../../define.js';
import { runProgram } from '../programs.js';

/** The result of something that ran with no module around it: its output is left as it is. */
export function bareResult({ rc, stdout, stderr }: CommandResult): ModuleResult {
  const result = { rc, stdout, stderr, changed: true };
  if (rc !== 0) throw new ModuleFailure('non-zero return code', result);
  return result;
}

export const raw = defineModule({
  args: { _raw_params: { type: 'str', required: true }, executable: { type: 'str' } },
  freeForm: true,
  differences: [{ what: 'The target needs Python all the same.', why: 'Without it the job ends with an error.' }],
  async run({ args, host, checkMode }) {
    if (checkMode) return { skipped: true };
    // Ansible gives it none of the task's `environment`.
    return bareResult(
      await runProgram(host.view({ env: undefined }), [args.executable || '/bin/sh', '-c', args._raw_params]),
    );
  },
});
