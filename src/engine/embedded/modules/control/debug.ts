import { pyStr } from '../../../../jinja/python/repr.js';
import { defineControl } from './define.js';
import { ErrorMarkers } from './error-markers.js';

export const debug = defineControl({
  args: { msg: { type: 'raw' }, var: { type: 'raw' }, verbosity: { type: 'int', default: 0 } },
  mutuallyExclusive: [['msg', 'var']],
  run({ args, given, templar, verbosity }) {
    if (args.verbosity > verbosity)
      return { skipped_reason: 'Verbosity threshold not met.', skipped: true, failed: false };
    const expression = pyStr(args.var ?? '');
    if (expression === '') return { msg: given.has('msg') ? given.get('msg') : 'Hello world!', failed: false };
    const markers = new ErrorMarkers(templar);
    const value = markers.evaluate(expression);
    const { warning } = markers;
    return { [expression]: value, failed: false, warnings: warning === undefined ? undefined : [warning] };
  },
});
