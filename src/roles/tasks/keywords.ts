import { didYouMean, InputError } from '../../model/errors.js';
import { PyFloat, type Raw, type RawDict, sourceText, Template } from '../../python/values.js';
import { locationOf } from '../../yaml/locations.js';
import { missedShape, NEVER_EMPTY } from './keyword-shapes.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Inherited keywords whose nearest value wins. */
export const SETTINGS = new Set(
  words(`connection port remote_user no_log run_once ignore_errors ignore_unreachable check_mode diff any_errors_fatal
    throttle timeout debugger become become_method become_user become_flags become_exe delegate_to delegate_facts notify`),
);

const TASK_SETTINGS = words('delegate_to delegate_facts notify');
const EVERYWHERE = [
  ...words('name vars tags module_defaults environment collections'),
  ...[...SETTINGS].filter((name) => !TASK_SETTINGS.includes(name)),
];
const TASK = [
  ...EVERYWHERE,
  ...TASK_SETTINGS,
  ...words(`when action local_action args async poll changed_when failed_when loop loop_control register retries delay
    until`),
];
const INCLUDE = words(`action args collections debugger ignore_errors loop loop_control name no_log register run_once
  tags timeout vars when`);

/** The keywords that Ansible accepts, by where they stand. A task also takes `with_NAME`. */
export const KEYWORDS = {
  play: new Set([
    ...EVERYWHERE,
    ...words(`hosts user gather_facts gather_subset gather_timeout fact_path vars_files vars_prompt roles handlers
      pre_tasks tasks post_tasks force_handlers max_fail_percentage serial strategy order`),
  ]),
  block: new Set([...EVERYWHERE, ...TASK_SETTINGS, ...words('when block rescue always')]),
  task: new Set(TASK),
  handler: new Set([...TASK, 'listen']),
  'dynamic include': new Set(INCLUDE),
  'handler that includes': new Set([...INCLUDE, 'listen']),
  role: new Set([...EVERYWHERE, ...words('role when delegate_to delegate_facts')]),
  "role's meta file": new Set([
    ...EVERYWHERE.filter((name) => name !== 'tags'),
    ...words('allow_duplicates dependencies galaxy_info argument_specs'),
  ]),
  import_playbook: new Set([
    ...EVERYWHERE.filter((name) => name !== 'collections'),
    ...words('when import_playbook ansible.builtin.import_playbook ansible.legacy.import_playbook'),
  ]),
  loop_control: new Set(words('loop_var index_var label pause extended extended_allitems break_when')),
} satisfies Record<string, ReadonlySet<string>>;

/** Refuses a key that Ansible would, naming the nearest valid one. `others` are keys that the caller has read. */
export function checkKeywords(node: RawDict, place: keyof typeof KEYWORDS, others: readonly string[] = []): void {
  const valid: ReadonlySet<string> = KEYWORDS[place];
  for (const key of node.keys()) {
    if (typeof key === 'string' && (valid.has(key) || others.includes(key))) continue;
    const inherited = place.includes('include') && KEYWORDS.task.has(String(key));
    throw new InputError(
      `"${String(key)}" is not a valid keyword for ${/^[aeiou]/.test(place) ? 'an' : 'a'} ${place}.`,
      {
        location: locationOf(node, key),
        fix: inherited ? 'Put it under "apply", or on a block around the include.' : didYouMean(String(key), valid),
      },
    );
  }
  checkKeywordValues(node, (key) => !others.includes(key));
}

export function checkKeywordValues(node: RawDict, isKeyword: (key: string) => boolean): void {
  for (const [key, value] of node) {
    if (typeof key !== 'string' || !isKeyword(key)) continue;
    if (value === null && NEVER_EMPTY.has(key)) {
      throw new InputError(`"${key}" is empty, which Ansible refuses.`, {
        location: locationOf(node, key),
        fix: 'Fill it in, or remove the line.',
      });
    }
    const expected = missedShape(key, value);
    if (expected) throw wrongType(node, key, expected);
  }
}

export function describeRaw(raw: Raw | undefined): string {
  if (raw === null || raw === undefined) return 'nothing';
  if (Array.isArray(raw)) return 'a list';
  if (raw instanceof Map) return 'a mapping';
  if (typeof raw === 'string' || raw instanceof Template) return `the text "${sourceText(raw)}"`;
  if (raw instanceof PyFloat) return String(raw.value);
  return typeof raw === 'object' ? 'a value of another kind' : String(raw);
}

export function wrongType(node: RawDict, key: string, expected: string): InputError {
  return new InputError(`"${key}" must be ${expected}, not ${describeRaw(node.get(key))}.`, {
    location: locationOf(node, key),
  });
}

/** A keyword that takes one value or a list of them. */
export function asList(raw: Raw | undefined): Raw[] {
  if (raw === undefined || raw === null) return [];
  return Array.isArray(raw) ? raw : [raw];
}

export function listAt(node: RawDict, key: string): Raw[] {
  const value = node.get(key) ?? [];
  if (!Array.isArray(value)) throw wrongType(node, key, 'a list');
  return value;
}

export function mappingAt(node: RawDict, key: string): RawDict {
  const value = node.get(key) ?? new Map();
  if (!(value instanceof Map)) throw wrongType(node, key, 'a mapping');
  return value;
}

const RESERVED_BY_JINJA = new Set(words('True False None true false none not'));

export function isVariableName(name: Raw | undefined): name is string {
  return typeof name === 'string' && /^[A-Za-z_]\w*$/.test(name) && !RESERVED_BY_JINJA.has(name);
}

export function checkVariableName(name: Raw | undefined, node: RawDict, key: string): void {
  if (isVariableName(name)) return;
  throw new InputError(`${describeRaw(name).replace(/^the text /, '')} is not a valid variable name.`, {
    location: locationOf(node, key),
    fix: 'Use letters, digits and underscores, and do not start with a digit.',
  });
}
