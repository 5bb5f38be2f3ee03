import { toBoolean } from '../../../python/boolean.js';
import { pyEquals } from '../../../python/compare.js';
import { pyStr, typeName } from '../../../python/repr.js';
import type { Dict, Value } from '../../../python/values.js';
import { ConversionError, convertArgument } from './arguments-convert.js';

export interface Parameter extends Partial<Rules> {
  type: string;
  elements?: string | undefined;
  required?: boolean | undefined;
  default?: Value | undefined;
  choices?: readonly Value[] | undefined;
  aliases?: readonly string[] | undefined;
  applyDefaults?: boolean;
}

type Groups = readonly (readonly string[])[] | undefined;

/** An argument spec: of a module, of a role, or of one parameter's own options. */
export interface Rules {
  options: ReadonlyMap<string, Parameter>;
  mutuallyExclusive?: Groups;
  requiredOneOf?: Groups;
  requiredTogether?: Groups;
  requiredIf?: readonly { name: string; value: Value; needs: readonly string[]; any: boolean }[];
  requiredBy?: ReadonlyMap<string, readonly string[]>;
}

export interface Checked {
  /** By their own names, converted, with defaults. */
  values: Map<string, Value>;
  /** In Ansible's words and order. */
  errors: string[];
  /** Names that the spec lacks, and the sentence that lists those it has. */
  unknown: { names: string[]; supported: string };
}

function supportedNames({ options }: Rules): string {
  const aliases = [...options.values()].flatMap((parameter) => parameter.aliases ?? []).sort();
  return [...options.keys()].sort().join(', ') + (aliases.length > 0 ? ` (${aliases.join(', ')})` : '');
}

class Check {
  readonly errors: string[] = [];
  readonly unknown = { names: [] as string[], supported: '' };

  level(rules: Rules, given: Dict, path: string[]): Map<string, Value> {
    const values = this.byOwnNames(rules, given, path);
    const where = path.length > 0 ? ` found in ${path.join(' -> ')}` : '';
    const fail = (message: string): void => void this.errors.push(message + where);
    const count = (names: readonly string[]): number =>
      names.filter((name) => values.has(name) || given.has(name)).length;
    const clashes = rules.mutuallyExclusive?.filter((names) => count(names) > 1) ?? [];
    if (clashes.length > 0)
      fail(`parameters are mutually exclusive: ${clashes.map((names) => names.join('|')).join(', ')}`);
    const missing: string[] = [];
    for (const [name, parameter] of rules.options) {
      if (values.has(name)) continue;
      if ((parameter.default ?? null) !== null) values.set(name, parameter.default ?? null);
      else if (parameter.required) missing.push(name);
    }
    if (missing.length > 0) fail(`missing required arguments: ${missing.sort().join(', ')}`);
    for (const [name, parameter] of rules.options) this.convert(values, name, parameter, path);
    for (const [name, parameter] of rules.options) checkChoices(values, name, parameter, fail);
    checkCompanions(rules, values, count, fail);
    for (const [name, parameter] of rules.options) this.descend(values.get(name) ?? null, parameter, [...path, name]);
    return values;
  }

  private byOwnNames(rules: Rules, given: Dict, path: string[]): Map<string, Value> {
    const values = new Map<string, Value>();
    const known = new Set<Value>();
    for (const [name, parameter] of rules.options) {
      if (parameter.required && (parameter.default ?? null) !== null) {
        this.errors.push(`internal error: required and default are mutually exclusive for ${name}`);
      }
      for (const key of [name, ...(parameter.aliases ?? [])]) {
        const value = given.get(key);
        known.add(key);
        if (value !== undefined) values.set(name, value);
      }
    }
    for (const key of given.keys()) {
      if (known.has(key)) continue;
      this.unknown.names.push([...path, pyStr(key)].join('.'));
      this.unknown.supported ||= supportedNames(rules);
    }
    return values;
  }

  private convert(values: Map<string, Value>, name: string, parameter: Parameter, path: string[]): void {
    const value = values.get(name);
    if (value === undefined || (value === null && !parameter.required && (parameter.default ?? null) === null)) return;
    const where = path.length > 0 ? ` found in '${path.join(' -> ')}'` : '';
    const attempt = (item: Value, type: string, subject: string): Value | undefined => {
      try {
        return convertArgument(item, type);
      } catch (error) {
        if (!(error instanceof ConversionError)) throw error;
        this.errors.push(`${subject} and we were unable to convert to ${type}: ${error.message}`);
        return undefined;
      }
    };
    const converted = attempt(
      value,
      parameter.type,
      `argument '${name}' is of type ${typeName(value)}${where && `${where}.`}`,
    );
    const { elements } = parameter;
    if (converted === undefined) return;
    if (elements === undefined) values.set(name, converted);
    else if (!Array.isArray(converted)) {
      this.errors.push(
        `Invalid type ${parameter.type} for option '${name}'${where}, elements value check is supported only with 'list' type`,
      );
    } else {
      const items = converted.map((item) =>
        attempt(item, elements, `Elements value for option '${name}'${where} is of type ${typeName(item)}`),
      );
      values.set(
        name,
        items.filter((item) => item !== undefined),
      );
    }
  }

  private descend(value: Value, parameter: Parameter, path: string[]): void {
    const { options, type, elements, applyDefaults } = parameter;
    if (!options || !(type === 'dict' || (type === 'list' && elements === 'dict'))) return;
    if (value === null && !applyDefaults) return;
    for (const item of Array.isArray(value) ? value : [value ?? new Map()]) {
      if (item instanceof Map) this.level({ ...parameter, options }, item, path);
      else this.errors.push(`value of '${path.at(-1)}' must be of type dict or list of dicts`);
    }
  }
}

function checkChoices(
  values: Map<string, Value>,
  name: string,
  { choices }: Parameter,
  fail: (message: string) => void,
): void {
  const value = values.get(name);
  if (choices === undefined || value === undefined) return;
  const allowed = (item: Value): boolean => choices.some((choice) => pyEquals(choice, item));
  const listed = (items: readonly Value[]): string => items.map(pyStr).join(', ');
  if (Array.isArray(value)) {
    const strangers = value.filter((item) => !allowed(item));
    if (strangers.length > 0)
      fail(`value of ${name} must be one or more of: ${listed(choices)}. Got no match for: ${listed(strangers)}`);
  } else if (!allowed(value)) {
    // YAML made a boolean of `yes` or `no`, and then it became text.
    const meant =
      value === 'True' || value === 'False' ? choices.filter((choice) => toBoolean(choice) === (value === 'True')) : [];
    if (meant.length === 1) values.set(name, meant[0] ?? value);
    else fail(`value of ${name} must be one of: ${listed(choices)}, got: ${pyStr(value)}`);
  }
}

function checkCompanions(
  rules: Rules,
  values: Map<string, Value>,
  count: (names: readonly string[]) => number,
  fail: (message: string) => void,
): void {
  const apart = rules.requiredTogether?.find((names) => count(names) > 0 && count(names) < names.length);
  if (apart) fail(`parameters are required together: ${apart.join(', ')}`);
  const none = rules.requiredOneOf?.find((names) => count(names) === 0);
  if (none) fail(`one of the following is required: ${none.join(', ')}`);
  for (const { name, value, needs, any } of rules.requiredIf ?? []) {
    const missing = needs.filter((other) => !values.has(other));
    if (!values.has(name) || !pyEquals(values.get(name) ?? null, value) || missing.length < (any ? needs.length : 1))
      continue;
    fail(`${name} is ${pyStr(value)} but ${any ? 'any' : 'all'} of the following are missing: ${missing.join(', ')}`);
    break;
  }
  for (const [name, needs] of rules.requiredBy ?? []) {
    const missing = needs.filter((other) => (values.get(other) ?? null) === null);
    if ((values.get(name) ?? null) === null || missing.length === 0) continue;
    fail(`missing parameter(s) required by '${name}': ${missing.join(', ')}`);
    break;
  }
}

export function checkArguments(rules: Rules, given: Dict): Checked {
  const check = new Check();
  const values = check.level(rules, given, []);
  return { values, errors: check.errors, unknown: check.unknown };
}

export function unknownArgumentsSentence({ unknown }: Checked): string | undefined {
  return unknown.names.length === 0
    ? undefined
    : `${[...new Set(unknown.names)].sort().join(', ')}. Supported parameters include: ${unknown.supported}.`;
}
