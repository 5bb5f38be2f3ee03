import { InputError } from '../../../../model/errors.js';
import { pyStr, typeName } from '../../../../python/repr.js';
import type { Dict } from '../../../../python/values.js';
import { ActionFailure } from '../define.js';
import { defineControl, dictOf } from './define.js';

export const groupBy = defineControl({
  args: { key: { type: 'raw' }, parents: { type: 'raw', default: ['all'] } },
  run({ args: { key, parents } }) {
    if (key === undefined) return { failed: true, msg: "the 'key' param is required when using group_by" };
    if (typeof key !== 'string') throw new ActionFailure(`'${typeName(key)}' object has no attribute 'replace'`);
    if (parents === undefined) throw new ActionFailure("'NoneType' object is not iterable");
    const names = (Array.isArray(parents) ? parents : [parents]).map((name) => pyStr(name).replaceAll(' ', '-'));
    if ([key, ...names].includes('')) throw new InputError('group_by was given an empty name, which stops Ansible.');
    return { changed: false, add_group: key.replaceAll(' ', '-'), parent_groups: names };
  },
});

const OWN_ARGUMENTS = new Set(['name', 'hostname', 'groupname', 'groups']);

export const addHost = defineControl({
  args: {},
  passesOtherArguments: true,
  freeForm: true,
  oncePerBatch: true,
  differences: [
    'A module on an added host is refused, unless that is local or its `ansible_host` names a host of the scenario.',
  ],
  run({ given }) {
    const named = given.get('name') ?? given.get('hostname') ?? given.get('host');
    if (named === undefined || named === null) throw new ActionFailure('name, host or hostname needs to be provided');
    if (named === '') throw new InputError('add_host was given an empty name, which stops Ansible.');
    const [, name = pyStr(named), port] = /^([^:]+):(\d+)$/.exec(pyStr(named)) ?? [];
    const listed = given.get('groupname') ?? given.get('groups') ?? given.get('group') ?? '';
    if (typeof listed !== 'string' && !Array.isArray(listed))
      throw new ActionFailure('Groups must be specified as a list.');
    const groups = (typeof listed === 'string' ? listed.split(',') : listed).map((group) => pyStr(group).trim());
    const vars: Dict = new Map([...given].filter(([key]) => !OWN_ARGUMENTS.has(pyStr(key))));
    if (port !== undefined) vars.set('ansible_ssh_port', Number(port));
    return {
      changed: false,
      add_host: dictOf({ host_name: name, groups: [...new Set(groups.filter(Boolean))], host_vars: vars }),
    };
  },
});
