import { isTruthy } from '../../../python/compare.js';
import { localOffset } from '../../../python/datetime/calendar.js';
import { dateTimeAt, strftime, strptime } from '../../../python/datetime/index.js';
import { pyFloat } from '../../../python/numbers.js';
import { expectString } from '../../../python/signature.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { behavesAs } from '../../version-plugins.js';

function localZoneName(): string | undefined {
  return Intl.DateTimeFormat().resolvedOptions().timeZone === 'UTC' ? 'UTC' : undefined;
}

export const timeFilters: Record<string, Filter> = {
  to_datetime: defineFilter({ format: '%Y-%m-%d %H:%M:%S' }, (input, { format }) =>
    strptime(expectString(input), expectString(format)),
  ),
  strftime: defineFilter({ second: null, utc: false }, (input, { second, utc }, context) => {
    const format = expectString(input);
    const exact = second === null ? Date.now() / 1000 : pyFloat(second);
    if (behavesAs(context, 'strftime-of-datetime')) {
      const { fields } = dateTimeAt(exact, isTruthy(utc));
      return strftime(format, { fields, zone: isTruthy(utc) ? { offset: 0, name: 'UTC' } : undefined });
    }
    const epoch = Math.floor(exact);
    const zone = isTruthy(utc)
      ? { offset: 0, name: 'GMT' }
      : { offset: localOffset(epoch), name: format.includes('Z') ? localZoneName() : undefined };
    return strftime(format, { fields: dateTimeAt(epoch, isTruthy(utc)).fields, zone, wholeSeconds: true });
  }),
};
