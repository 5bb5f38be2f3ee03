import type { Host } from '../../../host/host.js';
import { UnsupportedError } from '../../../model/errors.js';
import { HONOURED } from '../../../roles/settings/honoured.js';
import { ActionFailure } from '../modules/define.js';
import type { Access, Route } from './connection.js';

const USUAL_FOLDER = '~/.ansible/tmp';
const ADMIN = /^(root|toor)$/;
/** They send files to the target with pipelining too, when there is something to send. */
const SENDS_FILES = /^(assemble|copy|script|template|unarchive|uri)$/;

/** The last thing that Ansible tries is Solaris's form of chmod, so that is what its message quotes. */
async function cannotShare(route: Route, host: Host, user: string): Promise<ActionFailure> {
  const { rc, stderr: cause } = await host.run(['chmod', `A+user:${user}:rx:allow`, '/dev/null/none']);
  const page = 'playbook_guide/playbooks_privilege_escalation.html#risks-of-becoming-an-unprivileged-user';
  return new ActionFailure(
    'Task failed: Failed to set permissions on the temporary files Ansible needs to create when becoming an unprivileged ' +
      `user (rc: ${rc}, err: ${cause}}). For information on working around this, see https://docs.ansible.com/ansible-core/${route.follows.version}/${page}`,
  );
}

/**
 * Without pipelining, Ansible puts each module in a folder of the account that it logs in as. We need no such folder,
 * but throw where Ansible could not make it, or could not let the `become_user` read it.
 */
export async function checkTemporaryFiles(
  route: Route,
  access: Access,
  builtin: string,
  isAsync: boolean,
): Promise<void> {
  const { read, isLocal } = route;
  const { login = 'root', become, loggedIn } = access;
  const folder = read.text(HONOURED.remoteTmp) ?? USUAL_FOLDER;
  if (isLocal || (login === 'root' && folder === USUAL_FOLDER)) return;
  // Throws for an account that is not there.
  if (login !== 'root') await loggedIn.stat('/');
  const piped = read.flag(HONOURED.pipelining) === true && become?.method !== 'su' && !isAsync;
  if (builtin === 'raw' || (piped && !SENDS_FILES.test(builtin))) return;

  if (become === undefined || ADMIN.test(become.user)) {
    // Ansible asks for the home of a user that was named by that name, which fails for a number.
    const path = login === loggedIn.imageUser ? folder : folder.replace(/^~(?=\/|$)/, () => `~${login}`);
    if (await loggedIn.call('src/host/agent/python/files.py', 'can_make_folder', { path })) return;
    throw new UnsupportedError(`The user "${login}" cannot make Ansible's temporary folder ${folder}.`, {
      fix: 'Give the account a home folder, or set remote_tmp to a folder under /tmp.',
    });
  }
  if (login === 'root' || login === become.user || read.flag(HONOURED.worldReadableTemp)) return;
  if (await loggedIn.which('setfacl')) return;
  if (!piped || builtin === 'script') throw await cannotShare(route, loggedIn, become.user);
  throw new UnsupportedError(
    `Without setfacl, "${login}" can pass no file to "${become.user}", and this task may need to.`,
    {
      fix: 'Install the package acl on the target.',
    },
  );
}
