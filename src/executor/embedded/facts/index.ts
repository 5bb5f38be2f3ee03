import type { Host } from '../../../host/host.js';
import type { Follows } from '../../../model/follows.js';
import { toDict } from '../../../python/convert.js';
import type { Dict } from '../../../python/values.js';
import { FACT_GROUPS } from './collectors.js';
import { cpeName } from './distribution.js';
import { groupsToGather } from './subsets.js';
import type { Survey } from './survey.js';

export const DEFAULT_FACT_PATH = '/etc/ansible/facts.d';

export interface GatherOptions {
  /** As `gather_subset`. Default: all. */
  subset?: readonly string[] | undefined;
  factPath?: string;
  canBorrow?: boolean;
  follows?: Follows;
  warn?(message: string): void;
}

/**
 * A target's facts by their short names. Where Ansible would give a fact that we cannot, it throws UnsupportedError,
 * so that no fact reads as undefined by mistake.
 */
export async function gatherFacts(host: Host, options: GatherOptions = {}): Promise<Dict> {
  const { subset = ['all'], factPath = DEFAULT_FACT_PATH, warn = () => {}, canBorrow = false } = options;
  const survey: Survey = { host, factPath, warn, canBorrow };
  const groups = groupsToGather(subset);
  const collectors = [...FACT_GROUPS].filter(([name]) => groups.has(name));
  const parts = await Promise.all(collectors.map(([, { collect }]) => collect(survey)));
  const hasCpeName = groups.has('distribution') && options.follows?.has('cpe-name-fact');
  if (hasCpeName) parts.push({ distribution_cpe_name: await cpeName(host) });
  return toDict(Object.assign({}, ...parts, { gather_subset: subset, module_setup: true }));
}
