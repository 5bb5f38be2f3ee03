import { ActionFailure } from '../define.js';
import { defineControl } from './define.js';

export const fail = defineControl({
  args: { msg: { type: 'raw' } },
  passesOtherArguments: true,
  run({ given }) {
    const others = [...given.keys()].filter((name) => name !== 'msg');
    if (others.length > 0) throw new ActionFailure(`Invalid options for fail: ${others.join(',')}`);
    return { failed: true, msg: given.has('msg') ? given.get('msg') : 'Failed as requested from task' };
  },
});
