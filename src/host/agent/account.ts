import { EnvironmentError } from '../../model/errors.js';
import { type Host, HostError } from '../host.js';

/** Makes the account, with passwordless sudo, unless the host has it. */
export async function ensureAccount(host: Host, hostName: string, name: string): Promise<void> {
  try {
    await host.call('src/host/agent/python/accounts.py', 'ensure_account', { name });
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    throw new EnvironmentError(`The user "${name}" could not be made on ${hostName}: ${error.message}.`, {
      fix: 'Use an image that has this account, or one with useradd.',
    });
  }
}
