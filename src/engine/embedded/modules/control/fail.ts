import { defineControl } from './define.js';

export const fail = defineControl({
  args: { msg: { type: 'raw' } },
  run: ({ given }) => ({ failed: true, msg: given.has('msg') ? given.get('msg') : 'Failed as requested from task' }),
});
