import { isTruthy } from '../../../python/compare.js';
import { localOffset } from '../../../python/datetime/calendar.js';
import { dateTimeAt, strftime, strptime } from '../../../python/datetime/index.js';
import { pyFloat } from '../../../python/numbers.js';
import { expectString } from '../../../python/signature.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';

function localZoneName(): string | undefined {
  return Intl.DateTimeFormat().resolvedOptions().timeZone === 'UTC' ? 'UTC' : undefined;
}

export const timeFilters: Record<string, Filter> = {
  to_datetime: defineFilter({ format: '%Y-%m-%d %H:%M:%S' }, (input, { format }) =>
    strptime(expectString(input), expectString(format)),
  ),
  strftime: defineFilter({ second: null, utc: false }, (input, { second, utc }) => {
    const format = expectString(input);
    const epoch = Math.floor(second === null ? Date.now() / 1000 : pyFloat(second));
    const zone = isTruthy(utc)
      ? { offset: 0, name: 'GMT' }
      : { offset: localOffset(epoch), name: format.includes('Z') ? localZoneName() : undefined };
    return strftime(format, { fields: dateTimeAt(epoch, isTruthy(utc)).fields, zone, wholeSeconds: true });
  }),
};
