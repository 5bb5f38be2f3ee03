import type { Location } from '../model/errors.js';

/**
 * A Python value. `None` is null; an `int` is an integral number, or a bigint outside the safe range; a `float` is
 * always a PyFloat; a `dict` is a Map. A string is data, and is never templated.
 */
export type Value = null | boolean | number | bigint | string | PyFloat | PyObject | Value[] | Dict;
export type Dict = Map<Value, Value>;
export type Kwargs = Map<string, Value>;

/** A value as a trusted file gave it, before templating. Every Value is also a Raw. */
export type Raw = Value | Deferred | Raw[] | RawDict;
export type RawDict = Map<Value, Raw>;

export class PyFloat {
  constructor(readonly value: number) {}
}

/** A `tuple`. Array methods such as `map` give a plain list. */
export class PyTuple extends Array<Value> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }
}

export function tuple(items: Iterable<Value>): PyTuple {
  const result = new PyTuple();
  for (const item of items) result.push(item);
  return result;
}

/** Any other Python object: undefined, a function, a date, bytes. Templates reach only what these methods give. */
export abstract class PyObject {
  abstract readonly typeName: string;
  abstract repr(): string;
  str?(): string;
  attribute?(name: string): Value | undefined;
  item?(key: Value): Value | undefined;
  iterate?(): Iterable<Value>;
  length?(): number;
  truthy?(): boolean;
  call?(args: Value[], kwargs: Map<string, Value>): Value;
  equals?(other: Value): boolean;
  /** Negative, zero or positive; undefined when the two have no order. */
  compare?(other: Value): number | undefined;
  /** Undefined when the operator does not apply. `reflected` means that this object is the right operand. */
  operate?(operator: string, other: Value, reflected: boolean): Value | undefined;
  /** What it becomes when it leaves a template: a lazy mapping gives its Dict, a range its list. */
  materialize?(): Value;
}

/** Stands in a Raw for a value that is worked out when it is used. */
export abstract class Deferred {
  abstract readonly kind: 'template' | 'computed';
}

/** Trusted text that holds `{{`, `{%` or `{#`. Only loaders of the user's own files make one. */
export class Template extends Deferred {
  readonly kind = 'template';

  constructor(
    readonly source: string,
    readonly location?: Location,
  ) {
    super();
  }
}

/** A value that costs something or may fail to produce, such as a vault value or `hostvars`. */
export class Computed extends Deferred {
  readonly kind = 'computed';

  constructor(readonly compute: () => Raw) {
    super();
  }
}

export function hasTemplateSyntax(text: string): boolean {
  return /\{[{%#]/.test(text) || text.startsWith('#jinja2:');
}

/** Marks text from one of the user's own files as fit for templating. */
export function trust(text: string, location?: Location): string | Template {
  return hasTemplateSyntax(text) ? new Template(text, location) : text;
}

/** The text as typed, for a plain string or a template. */
export function sourceText(raw: Raw | undefined): string | undefined {
  if (raw instanceof Template) return raw.source;
  return typeof raw === 'string' ? raw : undefined;
}
