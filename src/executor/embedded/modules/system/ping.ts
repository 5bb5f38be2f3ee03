import { defineModule, ModuleFailure } from '../define.js';

export const ping = defineModule({
  args: { data: { type: 'str', default: 'pong' } },
  async run({ args, host }) {
    await host.system('os.getpid');
    if (args.data === 'crash') throw new ModuleFailure('Task failed: Module failed: boom');
    return { ping: args.data };
  },
});
