// What either executor met, as the report tells it.
import {
  DEPRECATED_SETTINGS,
  DEPRECATIONS,
  type Deprecated,
  type Deprecation,
  type DeprecationKind,
  type Notice,
  rowOf,
  type TemplateUse,
} from '../../model/deprecations.js';
import type { Location } from '../../model/errors.js';
import { placesInTemplates } from './template-lines.js';

export interface Circumstances {
  /** The template that used it. */
  use?: TemplateUse | undefined;
  /** The nearest place that is known, for when the template has none. */
  location?: Location | undefined;
  /** The task is under `no_log`. */
  hidden?: boolean | undefined;
}

const CORE = 'ansible-core';
const HIDDEN = 'A deprecation whose words are hidden by no_log';
/** Ansible tells of a deprecated filter or test twice, once with its kind in front. */
const SECOND_WORDING = /^\w+ "([\w.]+)"(?= has been deprecated)/;
/** Ansible marks these values, and prints the deprecation again wherever a copy of one goes. */
const MARKED_VALUES: DeprecationKind[] = [
  'top-level-fact',
  'vars-dictionary',
  'play-hosts',
  'skipped-reason',
  'timedout-frame',
];
/** What takes a variable by a name that may be worked out. */
const BY_NAME = /\b(?:host)?vars\b/;

export function ofKind(kind: DeprecationKind, subject?: string): Deprecation {
  const { message, removedIn, replacement } = rowOf(kind);
  return {
    kind,
    message,
    ...(subject !== undefined && { subject }),
    removedIn,
    removedFrom: CORE,
    replacement:
      typeof replacement === 'string'
        ? replacement.replace('SUBJECT', () => subject ?? '')
        : replacement(subject ?? 'ansible_NAME'),
  };
}

/** The row of the table that one of Ansible's own notices is. */
export function recognise({ message, help, collection }: Notice): Exclude<Deprecated, Notice> | undefined {
  if (collection !== undefined) return undefined;
  for (const kind of Object.keys(DEPRECATIONS) as DeprecationKind[]) {
    const match = rowOf(kind).printedAs?.exec(message);
    // deprecations.py puts a fact's name in place of the help.
    if (match) return { kind, subject: kind === 'top-level-fact' ? /^\S+$/.exec(help ?? '')?.[0] : match[1] };
  }
  return undefined;
}

function inOwnWords(notice: Notice, { hidden }: Circumstances): Deprecation {
  const { message, help, removedIn, collection, caller, aboutDependency } = notice;
  return {
    kind: 'other',
    message: hidden ? HIDDEN : message.trim().replace(/\.$/, '').replace(SECOND_WORDING, '$1'),
    ...(removedIn !== undefined && { removedIn }),
    ...(collection !== undefined && collection !== '' && { removedFrom: collection }),
    ...(collection === undefined && removedIn !== undefined && { removedFrom: CORE }),
    ...(help !== undefined && !hidden && { replacement: help }),
    ...(aboutDependency && { owner: 'dependency' }),
    ...(caller && { location: caller }),
  };
}

function placesOf({ kind, subject }: Deprecation, { use, location }: Circumstances): (Location | undefined)[] {
  if (!use) return [location];
  const word = kind === 'other' ? undefined : (rowOf(kind).word ?? subject);
  const isMarked = kind !== 'other' && MARKED_VALUES.includes(kind) && word !== undefined;
  const byName = (text: string): boolean => kind === 'top-level-fact' && BY_NAME.test(text);
  if (!use.files)
    return isMarked && !new RegExp(`\\b${word.replace(/\W/g, '.')}\\b`).test(use.text) && !byName(use.text)
      ? []
      : [use.location ?? location];
  const named = word === undefined ? [] : placesInTemplates(use.files, (name) => name === word);
  const places = named.length > 0 || !isMarked ? named : placesInTemplates(use.files, byName);
  if (isMarked) return places;
  const running = places.filter(({ line }) => line === use.line);
  if (places.length > 0) return running.length > 0 ? running : places;
  return [{ file: use.files[0] ?? '', line: use.line ?? 1 }];
}

/** One for each place. A place that only passes on a deprecated value has nothing to mend, and is left out. */
export function describeDeprecated(what: Deprecated, circumstances: Circumstances): Deprecation[] {
  // Settings are read from the files, since Ansible prints most of them before it can be listened to.
  if ('message' in what && Object.hasOwn(DEPRECATED_SETTINGS, /^(\w+) option\./.exec(what.message)?.[1] ?? ''))
    return [];
  const known = 'kind' in what ? what : recognise(what);
  const removedIn = 'message' in what ? what.removedIn : undefined;
  const described = known
    ? { ...ofKind(known.kind, known.subject), ...(removedIn !== undefined && { removedIn }) }
    : inOwnWords(what as Notice, circumstances);
  return (described.location ? [described.location] : placesOf(described, circumstances)).map((place) => ({
    ...described,
    location: place && { file: place.file, line: place.line },
  }));
}
