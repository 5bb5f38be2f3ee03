import { toBoolean } from '../../python/boolean.js';
import { parseFloatText } from '../../python/numbers.js';
import { Deferred, PyFloat, type Raw, type RawDict } from '../../python/values.js';

type Written = Exclude<Raw, null | Deferred>;

interface Shape {
  /** As in "must be …". */
  description: string;
  fits(value: Written): boolean;
}

const isText = (value: Raw): boolean => typeof value === 'string' || value instanceof Deferred;
const isScalar = (value: Written): value is Exclude<Written, Raw[] | RawDict> =>
  !Array.isArray(value) && !(value instanceof Map);

const SHAPES: [Shape, string][] = [
  [
    {
      description: 'true or false',
      fits: (value) => isScalar(value) && toBoolean(value) !== undefined,
    },
    `no_log run_once ignore_errors ignore_unreachable check_mode diff any_errors_fatal become delegate_facts gather_facts
    force_handlers`,
  ],
  [
    { description: 'text', fits: isScalar },
    `name user remote_user connection debugger become_user become_method become_flags become_exe delegate_to fact_path
    strategy order label loop_var index_var`,
  ],
  [
    {
      description: 'a name or a list of names',
      fits: (value) => (Array.isArray(value) ? value : [value]).every(isText),
    },
    'listen collections gather_subset',
  ],
  [
    {
      description: 'a number',
      fits: (value) =>
        typeof value === 'string'
          ? parseFloatText(value.replace(/%$/, '')) !== undefined
          : typeof value !== 'object' || value instanceof PyFloat,
    },
    'port gather_timeout max_fail_percentage',
  ],
  [{ description: 'one value or a list of them', fits: (value) => !(value instanceof Map) }, 'serial'],
  [
    {
      description: 'a mapping',
      fits: (value) => value instanceof Map || value === '' || (Array.isArray(value) && value.length === 0),
    },
    'argument_specs',
  ],
  [{ description: 'a file or a list of files', fits: (value) => !(value instanceof Map) }, 'vars_files'],
];

const SHAPE_OF = new Map(SHAPES.flatMap(([shape, names]) => names.split(/\s+/).map((name) => [name, shape] as const)));

/** Ansible takes most keywords with nothing after the colon for absent. These it refuses. */
export const NEVER_EMPTY: ReadonlySet<string> = new Set([
  'tags',
  'block',
  'rescue',
  'always',
  'loop_control',
  'throttle',
  'serial',
  'strategy',
]);

/** What a keyword's value should have been, if it is written out and cannot be right. */
export function missedShape(keyword: string, value: Raw): string | undefined {
  if (value === null || value instanceof Deferred) return undefined;
  const shape = SHAPE_OF.get(keyword);
  return shape && !shape.fits(value) ? shape.description : undefined;
}
