import * as z from 'zod/mini';
import { didYouMean, InputError } from '../../model/errors.js';
import type { Json } from '../../model/json.js';
import { mapAll } from '../../model/mistakes.js';
import { type Cursor, schemaInput } from './cursor.js';
import type { Schema } from './parts.js';

type Path = PropertyKey[];
type WrongValue = { path: Path; wants: string[]; choices: string[]; wrongType: boolean };
type Mistake = WrongValue | { path: Path; unknownKey: string; validKeys: string[] };

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping',
  record: 'a mapping',
  null: '',
};

/** Each issue's message becomes what completes "must be"; for an unknown key, the valid ones. */
function describeIssue(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.inst instanceof z.ZodMiniObject ? Object.keys(issue.inst.shape).join(' ') : '';
    case 'invalid_type':
      return TYPE_NAMES[issue.expected] ?? issue.expected;
    case 'too_small':
      if (issue.origin === 'array') return 'a list with something in it';
      return issue.origin === 'string' ? 'some text' : `at least ${issue.minimum}`;
    case 'too_big':
      return `at most ${issue.maximum}`;
    default:
      return 'something else';
  }
}

function mistakesOf(issue: z.core.$ZodIssue, above: Path): Mistake[] {
  const path = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys')
    return issue.keys.map((unknownKey) => ({ path, unknownKey, validKeys: issue.message.split(' ') }));
  if (issue.code === 'invalid_value') {
    const choices = issue.values.map(String);
    return [{ path, wants: choices, choices, wrongType: true }];
  }
  if (issue.code !== 'invalid_union')
    return [{ path, wants: [issue.message], choices: [], wrongType: issue.code === 'invalid_type' }];
  const alternatives = issue.errors.map((issues) => issues.flatMap((inner) => mistakesOf(inner, path)));
  const isHere = (mistake: Mistake): mistake is WrongValue => 'wants' in mistake && mistake.path.length === path.length;
  const here = alternatives.flat().filter(isHere);
  const choices = here.flatMap((mistake) => mistake.choices);
  // The user meant the alternative whose type they used, though a wrong word may be a slip for one of the choices.
  const meant = alternatives.find((all) => !all.some((one) => isHere(one) && (one.wrongType || choices.length > 0)));
  return meant ?? [{ path, wants: here.flatMap((mistake) => mistake.wants), choices, wrongType: true }];
}

export function listInWords(items: Iterable<string>, joiner = 'or'): string {
  const words = [...new Set(items)].filter(Boolean);
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${joiner} ${words.at(-1)}` : words.join('');
}

function found(at: Cursor): string {
  if (!at.given) return 'empty';
  if (Array.isArray(at.raw)) return at.raw.length > 0 ? 'a list' : 'an empty list';
  return at.isMapping ? 'a mapping' : JSON.stringify(schemaInput(at.raw));
}

function errorFor(mistake: Mistake, root: Cursor, name: string): { error: InputError; missing: boolean } {
  const at = mistake.path.reduce<Cursor>((cursor, step) => cursor.get(String(step)), root);
  const steps = mistake.path.map((step) => (typeof step === 'number' ? `item ${step + 1}` : String(step)));
  const place = steps.length > 0 ? `"${steps.join(' > ')}"` : name;
  if ('unknownKey' in mistake) {
    const { unknownKey, validKeys } = mistake;
    const fix = didYouMean(unknownKey.toLowerCase(), validKeys) ?? `Use ${listInWords(validKeys)}.`;
    const location = at.get(unknownKey).keyLocation;
    return { error: new InputError(`Unknown key "${unknownKey}" in ${place}.`, { location, fix }), missing: false };
  }
  const subject = place.charAt(0).toUpperCase() + place.slice(1);
  const wants = listInWords(mistake.wants.flatMap((want) => (want === 'true or false' ? ['true', 'false'] : [want])));
  if (at.raw === undefined) return { error: at.error(`${subject} is missing.`, `Add it, as ${wants}.`), missing: true };
  const fix = typeof at.raw === 'string' ? didYouMean(at.raw.toLowerCase(), mistake.choices) : undefined;
  return { error: at.error(`${subject} must be ${wants}, but is ${found(at)}.`, fix), missing: false };
}

/** Each mistake, with the path of the key that it is about. `name` says what `root` is; `input` stands in for its value. */
export function findMistakes(
  schema: Schema,
  root: Cursor,
  name: string,
  input: Json = schemaInput(root.raw),
): { error: InputError; path: Path }[] {
  const result = z.safeParse(schema, input, { error: describeIssue, jitless: true });
  const found = (result.error?.issues ?? [])
    .flatMap((issue) => mistakesOf(issue, []))
    .map((one) => ({
      ...errorFor(one, root, name),
      isUnknown: 'unknownKey' in one,
      path: 'unknownKey' in one ? [...one.path, one.unknownKey] : one.path,
    }));
  const parentOf = ({ path }: { path: Path }): string => path.slice(0, -1).join('\0');
  // A missing key is often a misspelt one, which says more.
  return found.filter(
    (one) => !one.missing || !found.some((other) => other.isUnknown && parentOf(other) === parentOf(one)),
  );
}

export function validate(schema: Schema, root: Cursor, name: string): void {
  mapAll(findMistakes(schema, root, name), ({ error }) => {
    throw error;
  });
}
