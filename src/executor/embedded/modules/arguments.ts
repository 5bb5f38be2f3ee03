import type { Dict, Value } from '../../../python/values.js';

interface ArgumentTypes {
  str: string;
  /** A string with `~` and `$NAME` expanded on the target. */
  path: string;
  bool: boolean;
  int: number;
  float: number;
  dict: Dict;
  raw: Value;
  'list[str]': string[];
  'list[path]': string[];
  'list[int]': number[];
  'list[raw]': Value[];
}

export interface Argument {
  type: keyof ArgumentTypes;
  required?: boolean;
  default?: Value | readonly string[] | readonly number[];
  choices?: readonly string[];
  aliases?: readonly string[];
  /** Its value is masked in the result. */
  noLog?: boolean;
}

export type ArgumentSpec = Readonly<Record<string, Argument>>;

type Converted<A extends Argument> = A extends { type: 'str'; choices: readonly (infer Choice)[] }
  ? Choice
  : ArgumentTypes[A['type']];

/** An argument that is absent or null, and has no default, is undefined. */
export type ArgumentsOf<Spec extends ArgumentSpec> = {
  [Name in keyof Spec]: Spec[Name] extends { required: true } | { default: unknown }
    ? Converted<Spec[Name]>
    : Converted<Spec[Name]> | undefined;
};
