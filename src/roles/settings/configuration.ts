import { InputError, UnsupportedError } from '../../model/errors.js';
import { toBoolean } from '../../python/boolean.js';
import type { Raw } from '../../python/values.js';
import type { Project } from '../project.js';
import { type GivenSetting, GivenSettings } from './given.js';
import { HONOURED } from './honoured.js';
import type { Names } from './names.js';
import { HANDED_OVER, listOf, REFUSED } from './restricted.js';

/** What `ansible.cfg` and `ANSIBLE_*` say of a run. */
export interface Configuration {
  /** For the settings that a task's variables and keywords outrank. */
  given: GivenSettings;
  forceHandlers: boolean;
  privateRoleVars: boolean;
  errorOnMissingHandler: boolean;
  injectFacts: boolean;
  gathering: string;
  /** How long facts outlive a run, in seconds. Undefined without a fact cache. */
  factsLast: number | undefined;
  forks: number;
  verbosity: number;
  managed: string | undefined;
  runTags: string[];
  skipTags: string[];
  becomesSameUser: boolean;
  /** Values for keywords that neither the task nor anything around it sets. */
  keywordDefaults: Map<string, Raw>;
  /** The first setting that the embedded executor cannot follow. */
  refusal: UnsupportedError | undefined;
}

const A_DAY = 86_400;

type Shown = Pick<GivenSetting, 'name' | 'text' | 'location'>;

export function handOver({ name, text, location }: Shown): UnsupportedError {
  return new UnsupportedError(`The embedded executor cannot follow the setting ${name} = ${text}.`, {
    location,
    fix: 'Remove the setting, or run with --engine ansible.',
  });
}

export function refuse({ name, location }: Omit<Shown, 'text'>, fix: string): InputError {
  return new InputError(`Rolecall cannot follow the setting ${name}, on either executor.`, {
    location,
    fix,
  });
}

export const givenSettingsOf = (project: Project): GivenSettings =>
  new GivenSettings({ ...project, env: { ...process.env, ...project.env } });

function firstHandedOver(given: GivenSettings): UnsupportedError | undefined {
  for (const { names, allows } of HANDED_OVER) {
    const found = given.find(names);
    if (found && !allows(found)) return handOver(found);
  }
  return undefined;
}

/** Throws InputError for a setting that neither executor can follow. */
export function readConfiguration(project: Project): Configuration {
  const given = givenSettingsOf(project);
  for (const { names, allows, fix } of REFUSED) {
    const found = given.find(names);
    if (found && !allows(found)) throw refuse(found, fix);
  }
  const text = (names: Names): string | undefined => given.find(names)?.text;
  const flag = (names: Names, fallback = false): boolean => toBoolean(text(names) ?? fallback) ?? false;
  const keywords: Record<string, Raw | undefined> = {
    become: flag(HONOURED.become),
    become_method: text(HONOURED.becomeMethod),
    any_errors_fatal: flag(HONOURED.anyErrorsFatal),
    no_log: flag(HONOURED.noLog),
    diff: flag(HONOURED.diff),
    timeout: text(HONOURED.taskTimeout),
  };
  // A cache that is given no place is not used.
  const cachesFacts = !/(^|\.)memory$/.test(text(HONOURED.factCache) ?? 'memory') && text(HONOURED.factCachePlace);
  return {
    given,
    forceHandlers: flag(HONOURED.forceHandlers),
    privateRoleVars: flag(HONOURED.privateRoleVars),
    errorOnMissingHandler: flag(HONOURED.errorOnMissingHandler, true),
    injectFacts: flag(HONOURED.injectFacts, true),
    gathering: text(HONOURED.gathering) ?? 'implicit',
    factsLast: cachesFacts ? Number(text(HONOURED.factCacheTimeout) ?? A_DAY) || Number.POSITIVE_INFINITY : undefined,
    forks: Number(text(HONOURED.forks)) || 5,
    verbosity: Number(text(HONOURED.verbosity)) || 0,
    managed: text(HONOURED.managed),
    runTags: listOf(text(HONOURED.runTags) ?? ''),
    skipTags: listOf(text(HONOURED.skipTags) ?? ''),
    becomesSameUser: flag(HONOURED.becomeSameUser),
    keywordDefaults: new Map(Object.entries(keywords).flatMap(([name, value]) => (value ? [[name, value]] : []))),
    refusal: firstHandedOver(given),
  };
}
