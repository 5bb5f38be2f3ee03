import { UndefinedError } from '../../../../python/errors.js';
import { pyStr, typeName } from '../../../../python/repr.js';
import { ActionFailure } from '../define.js';
import { checkWritten, defineControl } from './define.js';
import { ErrorMarkers } from './error-markers.js';

export const debug = defineControl({
  args: { msg: { type: 'raw' }, var: { type: 'raw' }, verbosity: { type: 'int', default: 0 } },
  mutuallyExclusive: [['msg', 'var']],
  run({ args, given, task, templar, verbosity }) {
    if (args.verbosity > verbosity)
      return { skipped_reason: 'Verbosity threshold not met.', skipped: true, failed: false };
    const expression = args.var ?? '';
    if (typeof expression !== 'string') {
      throw new ActionFailure(
        `argument 'var' is of type ${typeName(expression)} and we were unable to convert to _check_type_str_no_conversion: '${pyStr(expression)}' is not a string and conversion is not allowed`,
      );
    }
    if (expression === '') return { msg: given.has('msg') ? given.get('msg') : 'Hello world!', failed: false };
    const typed = task.action.args.get('var');
    if (typed !== expression) checkWritten(expression, templar, typed);
    const markers = new ErrorMarkers(templar, UndefinedError);
    const value = markers.evaluate(expression);
    const { warning } = markers;
    return { [expression]: value, failed: false, warnings: warning === undefined ? undefined : [warning] };
  },
});
