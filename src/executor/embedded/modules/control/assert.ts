import type { Templar } from '../../../../jinja/plugin.js';
import { TemplateError } from '../../../../python/errors.js';
import { typeName } from '../../../../python/repr.js';
import { type Raw, sourceText, Template, type Value } from '../../../../python/values.js';
import { asList } from '../../../../roles/tasks/keywords.js';
import { ActionFailure } from '../define.js';
import { checkWritten, defineControl } from './define.js';

function conditionsOf(that: Raw, templar: Templar): Raw[] {
  if (!(that instanceof Template) || !/^\{\{.*\}\}$/s.test(that.source)) return Array.isArray(that) ? that : [that];
  try {
    const value = templar.resolve(that);
    return Array.isArray(value) ? value : [that];
  } catch (error) {
    // Evaluating it as a condition reports the fault.
    if (error instanceof TemplateError) return [that];
    throw error;
  }
}

function checkMessage(name: string, message: Value): void {
  if (typeof message === 'string' || (Array.isArray(message) && message.every((line) => typeof line === 'string')))
    return;
  throw new ActionFailure(
    `argument '${name}' is of type ${typeName(message)} and we were unable to convert to str_or_list_of_str: a string or list of strings is required`,
  );
}

export const assert = defineControl({
  args: {
    that: { type: 'raw', required: true },
    fail_msg: { type: 'raw', aliases: ['msg'], default: 'Assertion failed' },
    success_msg: { type: 'raw', default: 'All assertions passed' },
    quiet: { type: 'bool', default: false },
  },
  untemplated: ['that'],
  run({ args, raw, task, templar }) {
    checkMessage('fail_msg', args.fail_msg ?? null);
    checkMessage('success_msg', args.success_msg ?? null);
    const typed = asList(task.action.args.get('that'));
    const broken = conditionsOf(raw.get('that') ?? null, templar).find((condition) => {
      if (typeof condition === 'string' && !typed.includes(condition)) checkWritten(condition, templar);
      return !templar.condition(condition);
    });
    if (broken === undefined) return { changed: false, msg: args.success_msg };
    return { failed: true, evaluated_to: false, assertion: sourceText(broken) ?? broken, msg: args.fail_msg };
  },
});
