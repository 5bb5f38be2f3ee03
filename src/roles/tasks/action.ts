import { didYouMean, InputError, type Location, nearestName } from '../../model/errors.js';
import { type Raw, type RawDict, sourceText, Template, trust } from '../../python/values.js';
import { locationOf, locationsOf } from '../../yaml/locations.js';
import { joinWords, parseKeyValues, splitWords } from './key-value.js';
import { describeRaw, KEYWORDS, wrongType } from './keywords.js';
import { builtinName, withoutBuiltinPrefix } from './module-names.js';

export interface Action {
  /** As typed. */
  name: string;
  /** The short name, when the name is that of a builtin. */
  builtin: string | undefined;
  args: RawDict;
  /** Templates that each give a mapping of arguments, weakest first. `args` outranks them. */
  variableArgs: Raw[];
}

const COMMANDS = /^(command|shell|script|raw|(ansible\.windows\.)?win_(command|shell))$/;
const TAKES_TEXT = /^(include_(vars|tasks|role)|import_(tasks|role)|add_host|group_by|set_fact|meta)$/;

function readArguments(name: string, given: Raw, location: Location | undefined, textAt = location): RawDict {
  if (given === null) return new Map();
  if (given instanceof Map) return given;
  const text = sourceText(given);
  if (text === undefined) {
    throw new InputError(`The arguments of "${name}" must be a mapping or key=value text, not ${describeRaw(given)}.`, {
      location,
    });
  }
  const pairs = parseKeyValues(text, { command: COMMANDS.test(withoutBuiltinPrefix(name)), location });
  return new Map(Array.from(pairs, ([key, value]) => [key, trust(value, textAt)]));
}

/** `action: copy src=a`, or `action: { module: copy, src: a }`. */
function readActionKeyword(node: RawDict, key: string): [string, RawDict] {
  const given = node.get(key);
  const location = locationOf(node, key);
  const text = sourceText(given instanceof Map ? given.get('module') : given);
  const [first, ...rest] = splitWords(text ?? '', location);
  if (first === undefined) throw wrongType(node, key, 'a module with its arguments');
  const name = first.trim();
  const inline = readArguments(name, joinWords(rest), location);
  if (!(given instanceof Map)) return [name, inline];
  const args: RawDict = new Map([...given, ...inline]);
  const nested = args.get('args');
  args.delete('module');
  if (nested === undefined) return [name, args];
  args.delete('args');
  return [name, new Map([...args, ...readArguments(name, nested, location)])];
}

/** The one key of a task that names what it does. */
export function actionKey(node: RawDict): string {
  const keys = [...node.keys()].map(String);
  const candidates = keys.filter(
    (key) => key === 'action' || key === 'local_action' || !(KEYWORDS.handler.has(key) || key.startsWith('with_')),
  );
  const [first, second] = candidates;
  if (first === undefined) {
    throw new InputError('This task names no module.', {
      location: locationOf(node),
      fix: 'Add one, such as "debug:".',
    });
  }
  if (second === undefined) return first;
  const known = [...KEYWORDS.handler, 'with_items', 'with_dict', 'block', 'rescue', 'always'];
  const strangers = candidates.filter((key) => !builtinName(key) && !key.includes('.') && !KEYWORDS.task.has(key));
  const stray = strangers.find((key) => nearestName(key, known)) ?? strangers.at(-1);
  if (stray === undefined) {
    throw new InputError(`This task has two actions, "${first}" and "${second}".`, {
      location: locationOf(node, second),
      fix: 'Give each its own task.',
    });
  }
  throw new InputError(`"${stray}" is not a valid keyword for a task.`, {
    location: locationOf(node, stray),
    fix: didYouMean(stray, known) ?? `If it is an argument, indent it under "${stray === first ? second : first}".`,
  });
}

export function readAction(node: RawDict, key: string): Action {
  const [name, own] =
    key === 'action' || key === 'local_action'
      ? readActionKeyword(node, key)
      : [key, readArguments(key, node.get(key) ?? null, locationOf(node, key), locationsOf(node)?.values.get(key))];
  const extra = node.get('args') ?? null;
  const variableArgs: Raw[] = extra instanceof Template ? [extra] : [];
  if (extra !== null && !(extra instanceof Map) && !(extra instanceof Template)) {
    throw wrongType(node, 'args', 'a mapping, or a template that gives one');
  }
  const args: RawDict = new Map(extra instanceof Map ? [...extra, ...own] : own);
  const text = args.get('_raw_params');
  const short = withoutBuiltinPrefix(name);
  if (text instanceof Template && /^\{[{%]/.test(text.source) && !COMMANDS.test(short) && !TAKES_TEXT.test(short)) {
    args.delete('_raw_params');
    variableArgs.push(text);
  }
  return { name, builtin: builtinName(name), args, variableArgs };
}

/** The file or role that an import or include names. */
export function includeTarget({ action: { args } }: { action: Action }): Raw | undefined {
  return args.get('_raw_params') ?? args.get('file') ?? args.get('name') ?? args.get('role') ?? undefined;
}
