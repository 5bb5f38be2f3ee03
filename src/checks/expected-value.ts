import type { Json } from '../model/json.js';
import { toJson } from '../python/convert.js';
import { Computed, Deferred } from '../python/values.js';
import type { Cursor } from '../yaml/schema/cursor.js';

/** A number, boolean or null, with the text that gave it: `1.10`, `0644`, `yes`. */
export class Literal {
  constructor(
    readonly value: number | boolean | null,
    readonly text: string,
    /** It came out of a template, so nobody typed its digits. */
    readonly computed = false,
  ) {}
}

/** An expected value, as the scenario has it. */
export type Typed = string | Literal | Deferred | Typed[] | TypedMapping;
export interface TypedMapping {
  [key: string]: Typed;
}

/** An expected value, its templates worked out. */
export type Expected = string | Literal | Expected[] | ExpectedMapping;
export interface ExpectedMapping {
  [key: string]: Expected;
}

export const YES = new Literal(true, 'true');

export function typedOf(at: Cursor): Typed {
  if (typeof at.raw === 'string' || at.raw instanceof Deferred) return at.raw;
  if (Array.isArray(at.raw)) return at.items().map(typedOf);
  if (at.isMapping) return Object.fromEntries(at.entries().map(([key, item]) => [key, typedOf(item)]));
  const value = toJson(at.raw ?? null);
  return typeof value === 'string' || (typeof value === 'object' && value !== null)
    ? at.text
    : new Literal(value, at.text);
}

export function isMapping(value: Expected | undefined): value is ExpectedMapping;
export function isMapping(value: Typed | undefined): value is TypedMapping;
export function isMapping(value: Typed | undefined): boolean {
  return typeof value === 'object' && Object.getPrototypeOf(value) === Object.prototype;
}

function leaves(value: Typed): Typed[] {
  return Array.isArray(value) || isMapping(value) ? Object.values(value).flatMap(leaves) : [value];
}

export function needsNoTemplating(value: Typed): value is Expected {
  return !leaves(value).some((leaf) => leaf instanceof Deferred);
}

export function holdsVault(value: Typed): boolean {
  return leaves(value).some((leaf) => leaf instanceof Computed);
}

export function jsonOf(value: Expected): Json {
  if (typeof value === 'string') return value;
  if (value instanceof Literal) return value.value;
  if (Array.isArray(value)) return value.map(jsonOf);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, jsonOf(item)]));
}

/** A scalar's text; undefined for anything else. */
export function textOf(value: Typed | undefined): string | undefined {
  if (value instanceof Literal) return value.text;
  return typeof value === 'string' ? value : undefined;
}

/** Every scalar in a matcher, for a probe that must choose in which form to give its value. */
export function textsIn(value: Typed | undefined): string[] {
  return value === undefined ? [] : leaves(value).flatMap((leaf) => textOf(leaf) ?? []);
}

export function flagOf(value: Typed | undefined): boolean | undefined {
  return value instanceof Literal && typeof value.value === 'boolean' ? value.value : undefined;
}

export function listOf(value: Expected | undefined): Expected[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

export function textsByKey(value: Expected | undefined): Record<string, string> {
  return Object.fromEntries(
    Object.entries(isMapping(value) ? value : {}).map(([key, item]) => [key, textOf(item) ?? '']),
  );
}
