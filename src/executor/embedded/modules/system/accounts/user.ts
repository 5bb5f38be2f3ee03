import { posix } from 'node:path';
import { UnsupportedError } from '../../../../../model/errors.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { lookAt } from '../../files/path-info.js';
import { changeAccount } from './change.js';
import { type Account, findUser, requireShadowUtilities } from './database.js';
import { ensureSshKey } from './ssh-key.js';
import { USER_ARGUMENTS, type UserArguments } from './user-arguments.js';
import { chageOptions, useraddOptions, usermodOptions } from './user-options.js';

type Context = ModuleContext<UserArguments>;

const YEAR_10000 = Date.UTC(10_000, 0) / 1000;
const HOME_SCRIPT = 'src/executor/embedded/modules/system/accounts/home.py';

function warnOfMistakes({ args, warn }: Context): void {
  if (args.append && args.groups === undefined) {
    warn("'append' is set, but no 'groups' are specified. Use 'groups' for appending new groups.");
  }
  if (args.password && !/^(\*+|!|[\w./]{13}|[^:*!]*\$[^:*!]*\$[^:*!]*)$/.test(args.password)) {
    warn(
      "The input password appears not to have been hashed. The 'password' argument must be encrypted for this module to work properly.",
    );
  }
}

async function reread({ args, host }: Context): Promise<Account> {
  const account = await findUser(host, args.name);
  if (!account) throw new ModuleFailure(`failed to look up user name: ${args.name}`, { name: args.name });
  return account;
}

const createHome = ({ args, host }: Context, path: string) =>
  host.call(HOME_SCRIPT, 'create', { path, skeleton: args.skeleton ?? '/etc/skel' });

const handOver = ({ host }: Context, path: string, { uid, gid }: Account) =>
  host.call(HOME_SCRIPT, 'hand_over', { path, uid, gid });

async function create(context: Context): Promise<ModuleResult> {
  const { args, host } = context;
  const options = await useraddOptions(host, args);
  const home = args.create_home ? args.home : undefined;
  const lacksParents = home && (await lookAt(host, posix.dirname(home), { follow: true }))?.type !== 'directory';
  if (lacksParents) await createHome(context, home);
  const outcome = await changeAccount(context, 'useradd', options);
  if (lacksParents) await handOver(context, home, await reread(context));
  return { system: args.system, create_home: args.create_home, ...outcome };
}

async function modify(context: Context, account: Account): Promise<ModuleResult> {
  const { args, host } = context;
  const options = await usermodOptions(host, args, account);
  const outcome = options.length > 0 ? await changeAccount(context, 'usermod', options) : { changed: false };
  return { append: args.append, move_home: args.move_home, ...outcome };
}

async function ensureHome(context: Context, account: Account): Promise<boolean> {
  const { args, host, checkMode } = context;
  const home = args.home ?? account.home;
  if (!args.create_home || (await lookAt(host, home, { follow: true }))) return false;
  context.showDiff({ path: home, note: 'A new home folder' });
  if (checkMode) return true;
  await createHome(context, home);
  await handOver(context, home, account);
  return true;
}

async function ensurePresent(context: Context, existing: Account | undefined): Promise<ModuleResult> {
  const { args } = context;
  const outcome = await (existing ? modify(context, existing) : create(context));
  const account = existing && !outcome.changed ? existing : await reread(context);
  const madeHome = await ensureHome(context, account);
  const key = args.generate_ssh_key ? await ensureSshKey(context, account) : {};
  const ageing = chageOptions(args, account);
  if (ageing.length > 0) await changeAccount(context, 'chage', ageing);
  return {
    ...outcome,
    password: args.password === undefined ? undefined : 'NOT_LOGGING_PASSWORD',
    uid: account.uid,
    group: account.gid,
    comment: account.comment,
    home: account.home,
    shell: account.shell,
    groups: (context.follows.has('actual-user-groups') ? account.groups.toSorted() : args.groups)?.join(','),
    ...key,
    changed: Boolean(outcome.changed || key.changed) || madeHome || ageing.length > 0,
  };
}

export const user = defineModule({
  args: USER_ARGUMENTS,
  differences: [
    'The real module is borrowed for `local: true`, and for an `ssh_key_passphrase` with a control character.',
  ],
  async run(context) {
    const { args, host, checkMode } = context;
    const { name, state, force, remove } = args;
    // Ansible types it at a terminal, which acts on such characters.
    if (/\p{Cc}/u.test(args.ssh_key_passphrase ?? ''))
      throw new UnsupportedError('user takes no control character in ssh_key_passphrase');
    if (args.expires !== undefined && !(args.expires < YEAR_10000))
      throw new UnsupportedError('user takes no expiry past the year 9999');
    warnOfMistakes(context);
    const [existing] = await Promise.all([findUser(host, name), requireShadowUtilities(host, args)]);
    if (state === 'present') {
      if (!existing && checkMode) return changeAccount(context, 'useradd', []);
      return { name, state, ...(await ensurePresent(context, existing)) };
    }
    if (!existing) return { name, state, changed: false };
    const removed = await changeAccount(context, 'userdel', [...(force ? ['-f'] : []), ...(remove ? ['-r'] : [])]);
    return checkMode ? removed : { name, state, force, remove, ...removed };
  },
});
