import type { Dict } from '../../../../python/values.js';
import { defineControl } from './define.js';

export const gatherFacts = defineControl({
  args: { parallel: { type: 'bool' } },
  passesOtherArguments: true,
  async run({ given, runModule }) {
    const result = await runModule('setup', new Map([...given].filter(([name]) => name !== 'parallel')));
    const found = result.get('ansible_facts');
    const facts: Dict = new Map(found instanceof Map ? found : []);
    if (result.get('failed') !== true) return { ansible_facts: facts, warnings: result.get('warnings') };
    return {
      ansible_facts: facts,
      failed: true,
      failed_modules: new Map([['ansible.legacy.setup', result]]),
      msg: 'The following modules failed to execute: ansible.legacy.setup.',
    };
  },
});
