import { defineModule, ModuleFailure } from '../../define.js';
import { requireProgram } from '../programs.js';

const COLON_SEPARATED = ['passwd', 'shadow', 'group', 'gshadow'];
const NOT_FOUND = 'One or more supplied key could not be found in the database.';
const FAILURES: Record<number, string> = {
  1: 'Missing arguments, or database unknown.',
  2: NOT_FOUND,
  3: 'Enumeration not supported on this database.',
};

/** By first field. A key that comes more than once gets a list of its records. */
function parseRecords(output: string, separator: string | undefined): Map<string, string[] | string[][]> {
  const records = new Map<string, string[][]>();
  for (const line of output.split('\n').filter(Boolean)) {
    const [key = '', ...fields] = separator === undefined ? line.trim().split(/\s+/) : line.split(separator);
    records.set(key, [...(records.get(key) ?? []), fields]);
  }
  return new Map(Array.from(records, ([key, all]) => [key, all.length === 1 ? all.flat() : all]));
}

export const getent = defineModule({
  args: {
    database: { type: 'str', required: true },
    key: { type: 'str' },
    service: { type: 'str' },
    split: { type: 'str' },
    fail_key: { type: 'bool', default: true },
  },
  async run({ args: { database, key, service, split, fail_key }, host }) {
    if (split === '') throw new ModuleFailure('empty separator');
    const query = [database, ...(key === undefined ? [] : [key]), ...(service === undefined ? [] : ['-s', service])];
    const { rc, stdout } = await host.run([await requireProgram(host, 'getent'), ...query]);
    const fact = `getent_${database}`;
    if (rc === 2 && !fail_key) return { ansible_facts: { [fact]: new Map([[key ?? null, null]]) }, msg: NOT_FOUND };
    if (rc !== 0) throw new ModuleFailure(FAILURES[rc] ?? 'Unexpected failure!');
    const separator = split ?? (COLON_SEPARATED.includes(database) ? ':' : undefined);
    return { ansible_facts: { [fact]: parseRecords(stdout, separator) } };
  },
});
