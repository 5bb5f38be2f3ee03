import { listKeptContainers, type OurContainer } from '../host/docker/containers/leftovers.js';
import type { Docker } from '../host/docker/engine/connect.js';
import { InputError } from '../model/errors.js';
import { JOB_LABELS } from './job-labels.js';

function namesOf({ name, host, labels }: OurContainer): string[] {
  return [name, labels[JOB_LABELS.scenario] ?? '', labels[JOB_LABELS.target] ?? '', host];
}

/** The name of the newest kept container, or of the newest that goes by `wanted`. */
export async function findKept(docker: Docker, requested?: string): Promise<string> {
  const kept = await listKeptContainers(docker);
  if (kept.length === 0)
    throw new InputError('No container has been kept.', { fix: 'Run "rolecall test --keep" first.' });
  const found = kept.find((container) => requested === undefined || namesOf(container).includes(requested));
  if (found) return found.name;
  const choices = kept.map(namesOf).map(([name, ...others]) => `\n  ${name}  ${others.join(' > ')}`);
  throw new InputError(`No kept container goes by "${requested}".`, { fix: `These are kept:${choices.join('')}` });
}
