import { InputError } from '../../model/errors.js';
import type { BlockFrame, BlockSection, TaskRecord } from '../../model/events.js';
import { hasTemplateSyntax } from '../../python/values.js';
import { isNamed, mustFind } from '../../roles/outline/find.js';
import { nodeAt, type Outline } from '../../roles/outline/outline.js';
import { runOf } from '../context.js';
import { taskEvidence } from '../evidence.js';
import { textOf } from '../expected-value.js';
import { flag, matcher } from '../fields.js';
import { type Kind, Unavailable } from '../kind.js';
import { confirmName } from '../names.js';

const NEEDS: [string, BlockSection][] = [
  ['rescued', 'rescue'],
  ['always', 'always'],
];

export const blocks: Kind = {
  kind: 'block',
  description: 'What blocks did in the converge run, by name or by file:line.',
  readsRuns: true,
  presence: 'ran',
  fields: {
    ran: flag('Whether any of its tasks ran.'),
    rescued: flag('Whether a failure sent it to its rescue.'),
    failed_task: matcher('The task that failed inside it, by name or by file:line.'),
    always: flag('Whether a task under its always ran.'),
  },
  validate({ subject, fields, location, locations }, outline) {
    const found = mustFind(outline, ['block'], subject, location);
    for (const [field, section] of NEEDS) {
      if (!(field in fields) || hasTemplateSyntax(subject) || found.length === 0) continue;
      if (found.some((block) => block.sections.includes(section))) continue;
      throw new InputError(`The block "${subject}" has no ${section}, so ${field} says nothing about it.`, {
        location: locations[field] ?? location,
        fix: `Name the block that has the ${section}, or remove ${field}.`,
      });
    }
    if (typeof fields.failed_task === 'string')
      mustFind(outline, ['task', 'handler'], fields.failed_task, locations.failed_task ?? location);
  },
  async observe(probe) {
    const { subject, expected, context, hostName } = probe;
    const { outline } = context;
    const run = runOf(context, 'converge');
    if (!run) return { problem: 'there was no converge run' };
    const records = run.tasks.filter((task) => task.host === hostName);
    if (!records.some((task) => task.blocks?.some(({ name }) => name === subject))) await confirmName(probe, ['block']);
    const isThisBlock = isNamed(outline, subject, 'block');
    const under = (section: BlockSection): TaskRecord[] =>
      records.filter((task) => task.blocks?.some((frame) => frame.section === section && isThisBlock(frame)));
    const ran = (task: TaskRecord): boolean => task.status !== 'skipped';
    const [body, rescue, always] = [under('block'), under('rescue'), under('always')];
    if (!body.some(ran) && !always.some(ran)) return { absent: body.length > 0 ? 'skipped' : 'never reached' };
    const failures = body.filter((task) => task.status === 'failed' && !task.ignored);
    const caught = failures.filter((task) => {
      const rescuer = task.rescued && rescuerOf(task, outline);
      return rescuer && isThisBlock(rescuer);
    });
    const failed = caught.at(-1) ?? failures.at(-1);
    const taskName = textOf(expected.failed_task);
    const isExpected = failed && taskName !== undefined && isNamed(outline, taskName)(failed);
    return {
      values: {
        rescued: caught.length > 0 || rescue.length > 0,
        always: always.some(ran),
        failed_task: isExpected ? taskName : (failed?.name ?? new Unavailable('none: no task failed')),
      },
      evidence: failed ? [taskEvidence(failed)] : [],
    };
  },
};

/** The innermost block whose rescue stands ready for this task. */
function rescuerOf(task: TaskRecord, outline: Outline): BlockFrame | undefined {
  return task.blocks?.findLast(
    (frame) => frame.section === 'block' && nodeAt(outline, frame, 'block')?.sections.includes('rescue'),
  );
}
