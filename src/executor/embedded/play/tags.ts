import { pyStr } from '../../../python/repr.js';
import type { Task, TaskNode } from '../load/model.js';
import type { Run } from './run.js';

function isSelected({ loader, tags: requested, skipTags: unwanted }: Run, { context, location }: Task): boolean {
  const own = context.tags.flatMap((raw) => [loader.resolveStatic(raw, context, location) ?? []].flat(2).map(pyStr));
  const tags = own.length > 0 ? own : ['untagged'];
  const names = (list: string[]): boolean => list.some((tag) => tags.includes(tag));
  const byDefault =
    !tags.includes('never') && (requested.includes('all') || (requested.includes('tagged') && own.length > 0));
  if (!tags.includes('always') && !names(requested) && !byDefault) return false;
  if (unwanted.includes('all')) return tags.includes('always') && !unwanted.includes('always');
  return !names(unwanted) && !(unwanted.includes('tagged') && own.length > 0);
}

/** The steps that `--tags` and `--skip-tags` leave. A block whose rescue loses all its tasks no longer rescues. */
export function selectNodes(run: Run, steps: readonly TaskNode[]): TaskNode[] {
  return steps.flatMap((step): TaskNode[] => {
    if (step.kind === 'task') return isSelected(run, step) ? [step] : [];
    if (step.kind === 'role') return [{ ...step, steps: selectNodes(run, step.steps) }];
    const [block = [], rescue = [], always = []] = [step.block, step.rescue, step.always].map((part) =>
      selectNodes(run, part),
    );
    return block.length + rescue.length + always.length > 0 ? [{ ...step, block, rescue, always }] : [];
  });
}
