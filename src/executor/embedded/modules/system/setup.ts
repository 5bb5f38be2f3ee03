import { fnmatch } from '../../../../python/regex/index.js';
import type { Dict } from '../../../../python/values.js';
import { DEFAULT_FACT_PATH, gatherFacts } from '../../facts/index.js';
import { BadSubsetError } from '../../facts/subsets.js';
import { defineModule, ModuleFailure } from '../define.js';

const UNPREFIXED = ['gather_subset', 'module_setup'];

function prefixed(facts: Dict, patterns: string[]): Dict {
  const isRequested = (name: string) =>
    patterns.length === 0 ||
    patterns.some((pattern) => pattern === '' || fnmatch(name, pattern) || fnmatch(name, `ansible_${pattern}`));
  const entries = Array.from(facts, ([name, value]) => {
    return [UNPREFIXED.includes(String(name)) ? String(name) : `ansible_${name}`, value] as const;
  });
  return new Map(entries.filter(([name]) => isRequested(name)));
}

export const setup = defineModule({
  args: {
    gather_subset: { type: 'list[str]', default: ['all'] },
    gather_timeout: { type: 'int', default: 10 },
    filter: { type: 'list[str]', default: [] },
    fact_path: { type: 'path', default: DEFAULT_FACT_PATH },
  },
  differences: [
    'It knows Debian, Ubuntu, Fedora, Rocky Linux, AlmaLinux, CentOS, RHEL and Amazon Linux. The real module is borrowed for any other, and where there is facter, ohai, an LVM volume, a bonded interface or SELinux.',
    'The real module is borrowed for an address with a label, such as `eth0:1`.',
    {
      what: 'With no Ansible, the firmware facts and `devices` come from /sys alone.',
      why: 'With one, the real module is borrowed wherever it would run dmidecode, lspci or sg_inq.',
    },
    {
      what: '`virtualization_tech_guest` names only the common hypervisors under the container.',
      why: 'That describes the machine that runs the test. Under Ansible too, it changes from one to the next.',
    },
    {
      what: '`gather_timeout` has no effect.',
      why: 'It ends only a gathering that hangs or is slow, which depends on the machine that runs the test.',
    },
  ],
  async run({ args, host, warn, canBorrow, follows }) {
    try {
      const facts = await gatherFacts(host, {
        subset: args.gather_subset,
        factPath: args.fact_path,
        warn,
        canBorrow,
        follows,
      });
      return { ansible_facts: prefixed(facts, args.filter) };
    } catch (error) {
      throw error instanceof BadSubsetError ? new ModuleFailure(error.message) : error;
    }
  },
});
