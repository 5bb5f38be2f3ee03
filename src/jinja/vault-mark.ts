import { UnsupportedError } from '../model/errors.js';
import { vaultedForm } from '../yaml/vault.js';
import type { TemplateHost } from './plugin.js';
import { realPlugin } from './real-plugin.js';

/** The ciphertext of a `!vault` value that has this text. An equal string would pass for it, so an Ansible decides. */
export function ciphertextOf(plain: string, host: TemplateHost): string | undefined {
  const ciphertext = vaultedForm(host.decrypt, plain);
  if (ciphertext === undefined || !realPlugin('filter', 'vault', host)) return ciphertext;
  throw new UnsupportedError('Only Ansible can tell a !vault value from a string that is equal to it', {
    fix: 'Run with --engine ansible.',
  });
}
