import { InputError } from '../errors.js';
import type { Docker } from '../target/docker/connect.js';
import { listKeptContainers, type OurContainer } from '../target/leftovers.js';
import { JOB_LABELS } from './labels.js';

function namesOf({ name, machine, labels }: OurContainer): string[] {
  return [name, labels[JOB_LABELS.scenario] ?? '', labels[JOB_LABELS.target] ?? '', machine];
}

/** The name of the newest kept container, or of the newest that goes by `wanted`. */
export async function findKept(docker: Docker, wanted?: string): Promise<string> {
  const kept = await listKeptContainers(docker);
  if (kept.length === 0)
    throw new InputError('No container has been kept.', { fix: 'Run "rolecall test --keep" first.' });
  const found = kept.find((container) => wanted === undefined || namesOf(container).includes(wanted));
  if (found) return found.name;
  const choices = kept.map(namesOf).map(([name, ...others]) => `\n  ${name}  ${others.join(' > ')}`);
  throw new InputError(`No kept container goes by "${wanted}".`, { fix: `These are kept:${choices.join('')}` });
}
