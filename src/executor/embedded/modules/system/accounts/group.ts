import { defineModule, ModuleFailure, type ModuleResult } from '../../define.js';
import { changeAccount } from './change.js';
import { findGroup, loginSetting, option, requireShadowUtilities } from './database.js';

export const group = defineModule({
  args: {
    name: { type: 'str', required: true },
    state: { type: 'str', default: 'present', choices: ['absent', 'present'] },
    force: { type: 'bool', default: false },
    gid: { type: 'int' },
    system: { type: 'bool', default: false },
    local: { type: 'bool', default: false },
    non_unique: { type: 'bool', default: false },
    gid_min: { type: 'int' },
    gid_max: { type: 'int' },
  },
  differences: ['The real module is borrowed for `local: true`.'],
  async run(context) {
    const { args, host, checkMode } = context;
    const { name, state, gid, system } = args;
    if (args.non_unique && gid === undefined) {
      throw new ModuleFailure('non_unique is True but all of the following are missing: gid');
    }
    const [existing] = await Promise.all([findGroup(host, name), requireShadowUtilities(host, args)]);
    if (state === 'absent') {
      if (!existing) return { name, state, changed: false };
      const removed = await changeAccount(context, 'groupdel', args.force ? ['-f'] : []);
      return checkMode ? removed : { name, state, ...removed };
    }

    const id = [...option('-g', gid), ...(args.non_unique ? ['-o'] : [])];
    let outcome: ModuleResult = { changed: false };
    if (!existing) {
      const range = [...loginSetting('GID_MIN', args.gid_min), ...loginSetting('GID_MAX', args.gid_max)];
      outcome = await changeAccount(context, 'groupadd', [...id, ...(system ? ['-r'] : []), ...range]);
      if (checkMode) return outcome;
    } else if (gid !== undefined && gid !== existing.gid) outcome = await changeAccount(context, 'groupmod', id);
    const now = outcome.changed ? await findGroup(host, name) : existing;
    return { name, state, ...outcome, system, gid: now?.gid };
  },
});
