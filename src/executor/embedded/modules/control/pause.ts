import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../../model/errors.js';
import { pyInt } from '../../../../python/numbers.js';
import { typeName } from '../../../../python/repr.js';
import type { Value } from '../../../../python/values.js';
import { ActionFailure } from '../define.js';
import { defineControl } from './define.js';

function timestamp(date: Date): string {
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().replace('T', ' ').replace('Z', '000');
}

function wholeNumber(name: string, value: Value | undefined): number | undefined {
  try {
    return value === undefined ? undefined : Number(pyInt(value));
  } catch (error) {
    throw new ActionFailure(
      `argument '${name}' is of type ${typeName(value ?? null)} and we were unable to convert to int: ${messageOf(error)}`,
    );
  }
}

export const pause = defineControl({
  args: {
    minutes: { type: 'raw' },
    seconds: { type: 'raw' },
    prompt: { type: 'str' },
    echo: { type: 'bool', default: true },
  },
  mutuallyExclusive: [['minutes', 'seconds']],
  oncePerBatch: true,
  differences: [
    { what: 'A prompt is never waited for.', why: 'Ansible does the same without a terminal, and a test has none.' },
  ],
  async run({ args: { minutes, seconds, echo }, signal }) {
    const start = new Date();
    const asked = minutes === undefined ? wholeNumber('seconds', seconds) : (wholeNumber('minutes', minutes) ?? 0) * 60;
    if (asked !== undefined) await sleep(Math.max(1, asked) * 1000, undefined, { signal });
    const stop = new Date();
    const elapsed = (stop.getTime() - start.getTime()) / 1000;
    const [amount, unit] = seconds === undefined ? [elapsed / 60, 'minutes'] : [elapsed, 'seconds'];
    return {
      changed: false,
      rc: 0,
      stderr: '',
      stdout: `Paused for ${amount.toFixed(2).replace(/0$/, '')} ${unit}`,
      start: timestamp(start),
      stop: timestamp(stop),
      delta: Math.round(elapsed),
      echo,
      user_input: '',
      warnings: asked === undefined ? ['Not waiting for response to prompt as stdin is not interactive'] : undefined,
    };
  },
});
