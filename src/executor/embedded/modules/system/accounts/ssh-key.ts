import { posix } from 'node:path';
import { type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { orFail } from '../../files/os-errors.js';
import { lookAt } from '../../files/path-info.js';
import { requireProgram } from '../programs.js';
import { type Account, option } from './database.js';
import type { UserArguments } from './user-arguments.js';

async function generate({ args, host }: ModuleContext<UserArguments>, file: string, { uid, gid }: Account) {
  const folder = posix.dirname(file);
  if (!(await lookAt(host, folder))) {
    const making = host.system('os.mkdir', [folder, 0o700]);
    await orFail(making, (error) => `Failed to create ${folder}: ${error.message}`, { name: args.name, rc: 1 });
    await host.system('os.chown', [folder, uid, gid]);
  }
  const [, hostname] = await host.system<string[]>('os.uname');
  const argv = [
    await requireProgram(host, 'ssh-keygen'),
    ...option('-t', args.ssh_key_type),
    ...option('-b', args.ssh_key_bits || undefined),
    ...option('-C', args.ssh_key_comment ?? `ansible-generated on ${hostname}`),
    ...option('-f', file),
    ...option('-N', args.ssh_key_passphrase ?? ''),
  ];
  // The answer to "Overwrite?".
  const { rc, stderr } = await host.run(argv, { stdin: 'y\n' });
  if (rc !== 0) throw new ModuleFailure(stderr, { name: args.name, rc });
  for (const path of [file, `${file}.pub`]) await host.system('os.chown', [path, uid, gid]);
}

/** Gives the user a key pair unless there is one, and describes it. */
export async function ensureSshKey(context: ModuleContext<UserArguments>, account: Account): Promise<ModuleResult> {
  const { args, host, checkMode } = context;
  const name = args.ssh_key_file ?? `.ssh/id_${args.ssh_key_type}`;
  if (!name.startsWith('/') && !checkMode && !(await lookAt(host, account.home, { follow: true }))) {
    throw new ModuleFailure(`User ${args.name} home directory does not exist`, { name: args.name, rc: 1 });
  }
  const file = name.startsWith('/') ? name : posix.join(account.home, name);
  const halves = () => Promise.all([file, `${file}.pub`].map((path) => lookAt(host, path, { follow: true })));
  const changed = args.force || !(await halves()).some(Boolean);
  if (changed) context.showDiff({ path: file, note: 'A new SSH key' });
  if (changed && !checkMode) await generate(context, file, account);

  const [privateKey, publicKey] = await halves();
  const listed = privateKey && (await host.run([await requireProgram(host, 'ssh-keygen'), '-l', '-f', file]));
  return {
    ...(changed && { changed }),
    ssh_fingerprint: listed
      ? (listed.rc === 0 ? listed.stdout : listed.stderr).trim()
      : `SSH Key file ${file} does not exist`,
    ssh_key_file: file,
    ssh_public_key: publicKey ? (await host.read(`${file}.pub`)).toString().trim() : null,
  };
}
