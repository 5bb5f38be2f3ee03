import type { HttpAnswer } from '../../model/target.js';
import type { Channel } from '../agent/channel.js';
import { Answers } from './answers.js';
import { type Authority, createAuthority } from './certificates.js';
import { Onward } from './onward.js';
import { AnsweringProxy } from './proxy.js';
import type { RequestLog } from './request-log.js';
import { listenOnTarget } from './sockets.js';

const TRUST_SCRIPT = 'src/host/agent/python/trust.py';
const LOOPBACK = ['localhost', '127.0.0.1', '::1', '0.0.0.0'];

/** One for the process, so that two containers that are compared hold the same trust store. */
let sharedAuthority: Promise<Authority> | undefined;

export interface Interception {
  /** What sends a command's requests to us. */
  env: Record<string, string>;
  /** Runs `work` while the disk holds nothing of ours. */
  withoutTraces(work: () => Promise<void>): Promise<void>;
}

/** Makes a machine send its HTTP and HTTPS requests to the harness, but for those to `neighbours` and to itself. */
export async function intercept(
  channel: Channel,
  http: HttpAnswer[],
  neighbours: string[],
  log: RequestLog,
): Promise<Interception> {
  sharedAuthority ??= createAuthority();
  const authority = await sharedAuthority;
  const answers = new Answers(http);
  const kwargs = { certificate: Buffer.from(authority.certificate), subject_hash: authority.subjectHash };
  const trust = (name: string): Promise<unknown> => channel.begin({ script: TRUST_SCRIPT, name, kwargs }).result;

  let proxy: AnsweringProxy | undefined;
  const [{ port, proxies }, trustEnv] = await Promise.all([
    listenOnTarget(channel, (connection) => (proxy ? proxy.accept(connection) : connection.destroy())),
    trust('install'),
  ]);
  proxy = new AnsweringProxy({ answers, authority, log, onward: new Onward(channel, proxies) });

  const address = `http://127.0.0.1:${port}`;
  const direct = [...new Set([...LOOPBACK, ...neighbours, ...proxies.bypass])].filter((name) => !answers.covers(name));
  const env = { ...(trustEnv as Record<string, string>) };
  for (const [name, value] of Object.entries({
    http_proxy: address,
    https_proxy: address,
    no_proxy: direct.join(','),
  })) {
    env[name] = env[name.toUpperCase()] = value;
  }
  return {
    env,
    async withoutTraces(work) {
      await trust('withdraw');
      try {
        await work();
      } finally {
        await trust('install');
      }
    },
  };
}
