import { closest, distance } from 'fastest-levenshtein';
import type { Difference } from '../../model/results.js';
import { defaultsOf, optionsOfRole, showRaw } from '../../roles/interface.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import { described, keyedDifferences } from './keyed.js';

/** Values so common that sharing one says nothing by itself. */
const PLAIN_VALUE = /^(true|false|null|0|1|""|\[\]|\{\})$/;

/** A default that went while one with the same value came is taken as renamed. */
function withRenames(differences: Difference[]): Difference[] {
  const added = new Set(differences.filter(({ change }) => change === 'added'));
  const paired = differences.map((gone): Difference => {
    const twins = gone.change === 'removed' ? [...added].filter(({ detail }) => detail === gone.detail) : [];
    const name =
      twins.length > 0
        ? closest(
            gone.subject,
            twins.map(({ subject }) => subject),
          )
        : undefined;
    const twin = twins.find(({ subject }) => subject === name);
    if (!twin || (PLAIN_VALUE.test(gone.detail) && distance(gone.subject, twin.subject) > gone.subject.length / 2))
      return gone;
    added.delete(twin);
    return { ...gone, change: 'renamed', detail: `to ${twin.subject}` };
  });
  return paired.filter((each) => each.change !== 'added' || added.has(each));
}

function describeOption(option: Cursor): string {
  const choices = option.get('choices');
  return [
    option.get('type').optionalText ?? 'str',
    ...(option.get('required').raw === true ? ['required'] : []),
    ...(choices.given ? [`one of ${showRaw(choices.raw)}`] : []),
  ].join(', ');
}

/** What a playbook that uses the role may have to change. */
export function interfaceDifferences(oldRole: string, newRole: string): Difference[] {
  const defaults = (role: string): Map<string, string> => described(defaultsOf(role), (value) => showRaw(value.raw));
  const options = (role: string): Map<string, string> => described(optionsOfRole(role) ?? new Map(), describeOption);
  return [
    ...withRenames(keyedDifferences('default', defaults(oldRole), defaults(newRole))),
    ...keyedDifferences('option', options(oldRole), options(newRole)),
  ];
}
