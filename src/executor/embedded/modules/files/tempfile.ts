import { pyRepr } from '../../../../python/repr.js';
import { defineModule, ModuleFailure } from '../define.js';
import { stateChange } from './file/job.js';
import { orFail } from './os-errors.js';
import { withPathInfo } from './path-info.js';
import { SCRIPTS } from './scripts.js';

export const tempfile = defineModule({
  args: {
    state: { type: 'str', default: 'file', choices: ['file', 'directory'] },
    path: { type: 'path' },
    prefix: { type: 'str', default: 'ansible.' },
    suffix: { type: 'str', default: '' },
  },
  supportsCheckMode: false,
  async run(context) {
    const { args, host } = context;
    for (const part of ['prefix', 'suffix'] as const) {
      if (args[part].includes('/'))
        throw new ModuleFailure(`${part} must be a valid file name component, got ${pyRepr(args[part])}`);
    }
    const request = host.call<string>(SCRIPTS.place, 'make_temporary', {
      directory: args.state === 'directory',
      prefix: args.prefix,
      suffix: args.suffix,
      folder: args.path ?? null,
    });
    const path = await orFail(request, (error) => error.message);
    stateChange('absent', args.state).show(context, path);
    return withPathInfo(host, { changed: true, path });
  },
});
