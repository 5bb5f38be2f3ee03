import type { Configuration } from '../../../roles/settings/configuration.js';
import type { Inventory } from '../../executor.js';
import { Facts } from './host.js';

/** A host's facts at the start of a run. With `fact_caching` they pass from run to run, while the job's containers live. */
export function factsOf(name: string, { hosts }: Inventory, { factsLast, injectFacts }: Configuration): Facts {
  const memory = hosts[0]?.host?.memory;
  if (factsLast === undefined || memory === undefined) return new Facts(injectFacts);
  const key = `cached facts of ${name}`;
  const cached = memory.get(key);
  if (cached instanceof Facts && Date.now() - cached.addedAt <= factsLast * 1000) return cached;
  const facts = new Facts(injectFacts);
  memory.set(key, facts);
  return facts;
}
