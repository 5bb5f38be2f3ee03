import { posix } from 'node:path';
import type { TaskRecord } from '../../model/events.js';
import { isJsonObject } from '../../model/json.js';
import { type Replacements, scrubText } from './scrub.js';

/** The names that `tempfile` drew. With a prefix of the role's own, nothing in such a name shows that it is random. */
export function tempfileNames(tasks: readonly TaskRecord[]): Replacements {
  return tasks
    .filter(({ module }) => /^ansible\.\w+\.tempfile$/.test(module))
    .flatMap(({ result }) => (Array.isArray(result.results) ? result.results.filter(isJsonObject) : [result]))
    .flatMap(({ path, changed }) => (changed && typeof path === 'string' && scrubText(path) === path ? [path] : []))
    .map((path, index) => [posix.basename(path), `<tempfile ${index + 1}>`]);
}
