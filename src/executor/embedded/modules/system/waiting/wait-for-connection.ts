import { setTimeout as sleep } from 'node:timers/promises';
import { unlessRebooting } from '../../../../../host/reboot.js';
import { ActionFailure, defineModule } from '../../define.js';

export const waitForConnection = defineModule({
  args: {
    connect_timeout: { type: 'int', default: 5 },
    delay: { type: 'int', default: 0 },
    sleep: { type: 'int', default: 1 },
    timeout: { type: 'int', default: 600 },
  },
  readByAction: ['delay'],
  differences: [
    {
      what: 'It tries once, but for a machine that is rebooting.',
      why: 'A container that does not answer has died, which ends the job with an error.',
    },
  ],
  async run({ args, host, checkMode, signal }) {
    if (checkMode) return { skipped: true };
    if (args.timeout <= 0) throw new ActionFailure('The timeout must be above zero.');
    const start = Date.now();
    if (args.delay > 0) await sleep(args.delay * 1000, undefined, { signal });
    while ((await unlessRebooting(host.system('os.getpid'))) === undefined);
    return { elapsed: Math.floor((Date.now() - start) / 1000) };
  },
});
