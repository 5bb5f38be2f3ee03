import { setTimeout as sleep } from 'node:timers/promises';
import type { Host } from '../../../../../host/host.js';
import { bootIdOf, unlessRebooting, waitForNextBoot } from '../../../../../host/reboot.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { defineModule } from '../../define.js';

const SEARCHED = ['/sbin', '/bin', '/usr/sbin', '/usr/bin', '/usr/local/sbin'];

async function findShutdown(host: Host): Promise<string> {
  for (const folder of SEARCHED) if (await host.stat(`${folder}/shutdown`)) return `${folder}/shutdown`;
  throw new UnsupportedError('The target has no "shutdown" command');
}

async function succeedsWithin(host: Host, line: string, seconds: number, signal: AbortSignal): Promise<boolean> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(500, undefined, { signal })) {
    if ((await unlessRebooting(host.run(['/bin/sh', '-c', line])))?.rc === 0) return true;
  }
  return false;
}

export const reboot = defineModule({
  args: {
    connect_timeout: { type: 'int' },
    msg: { type: 'str', default: 'Reboot initiated by Ansible' },
    post_reboot_delay: { type: 'int', default: 0 },
    pre_reboot_delay: { type: 'int', default: 0 },
    reboot_timeout: { type: 'int', default: 600 },
    test_command: { type: 'str', default: 'whoami' },
  },
  readByAction: ['connect_timeout', 'msg', 'post_reboot_delay', 'pre_reboot_delay', 'reboot_timeout', 'test_command'],
  async run({ args, host, checkMode, signal }) {
    if (host.kind === 'local') throw new UnsupportedError('The native module "reboot" runs only on containers');
    if (checkMode) return { changed: true, elapsed: 0, rebooted: true };
    // Ansible puts the message into a shell line, between double quotes.
    if (/["$`\\]/.test(args.msg)) throw new UnsupportedError('The native module "reboot" takes only a plain "msg"');
    const [shutdown, bootId] = [await findShutdown(host), await bootIdOf(host)];
    const minutes = Math.max(0, Math.floor(args.pre_reboot_delay / 60));
    const asked = await unlessRebooting(host.run([shutdown, '-r', String(minutes), args.msg]));
    const start = Date.now();
    const ending = (rest: object) => ({ elapsed: Math.floor((Date.now() - start) / 1000), ...rest });
    // A negative code is the shutdown's own signal.
    if (asked && asked.rc > 0) {
      const msg = `Reboot command failed. Error was: '${asked.stdout.trim()}, ${asked.stderr.trim()}'`;
      return ending({
        failed: true,
        rebooted: false,
        msg,
        start: new Date(start).toISOString().replace('Z', '000+00:00'),
      });
    }
    if (args.post_reboot_delay > 0) await sleep(args.post_reboot_delay * 1000, undefined, { signal });
    const timedOut = (what: string) =>
      ending({ failed: true, rebooted: true, msg: `Timed out waiting for ${what} (timeout=${args.reboot_timeout})` });
    if (!(await waitForNextBoot(host, bootId, args.reboot_timeout * 1000))) return timedOut('last boot time check');
    if (!(await succeedsWithin(host, args.test_command, args.reboot_timeout, signal)))
      return timedOut('post-reboot test command');
    return ending({ changed: true, rebooted: true });
  },
});
