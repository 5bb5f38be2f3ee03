import { UnsupportedError } from '../../../model/errors.js';
import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { bindArguments, expectInteger } from '../../../python/signature.js';
import type { Kwargs, Value } from '../../../python/values.js';
import { dumpYaml, type ScalarStyle } from '../../../yaml/dump.js';
import { parsePlainYaml } from '../../../yaml/load.js';
import { YamlError } from '../../../yaml/source.js';
import { defineFilter } from '../../define-plugin.js';
import { noteDeprecated } from '../../deprecations.js';
import type { Filter, PluginContext } from '../../plugin.js';
import { ciphertextOf } from '../../vault-mark.js';

const DUMP_OPTIONS = {
  indent: null,
  width: null,
  sort_keys: true,
  default_flow_style: null,
  default_style: null,
  explicit_start: null,
  explicit_end: null,
  line_break: null,
  encoding: null,
};
const STYLES: ScalarStyle[] = ["'", '"', '|', '>'];

function toYaml(input: Value, kwargs: Kwargs, { templar }: PluginContext): string {
  const refused = ['canonical', 'version', 'tags', 'encoding', 'vault_behavior'].find(
    (name) => (kwargs.get(name) ?? null) !== null,
  );
  if (refused) throw new UnsupportedError(`The option "${refused}" of to_yaml is not supported.`);
  const options = bindArguments(DUMP_OPTIONS, [], kwargs);
  const text = dumpYaml(input, {
    indent: options.indent === null ? undefined : expectInteger(options.indent),
    width: options.width === null ? undefined : expectInteger(options.width),
    sortKeys: isTruthy(options.sort_keys),
    flowStyle: options.default_flow_style === null ? null : isTruthy(options.default_flow_style),
    scalarStyle: STYLES.find((style) => style === options.default_style),
    explicitStart: isTruthy(options.explicit_start),
    explicitEnd: isTruthy(options.explicit_end),
    vaultedForm: (plain) => ciphertextOf(plain, templar.host),
  });
  return options.line_break === '\r' || options.line_break === '\r\n'
    ? text.replaceAll('\n', options.line_break)
    : text;
}

/** Bad YAML in a string fails the task, as bad YAML in a file does not. */
function documentsIn(text: string): Value[] {
  try {
    return parsePlainYaml(text);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw new TemplateError(`${error.message} (line ${error.location?.line}, column ${error.location?.column})`);
  }
}

function unparsed(input: Value, filter: string): Value {
  if (input !== null) noteDeprecated({ kind: 'yaml-of-non-string', subject: filter });
  return input;
}

export const yamlFilters: Record<string, Filter> = {
  to_yaml: (input, _, kwargs, context) => toYaml(input, kwargs, context),
  to_nice_yaml: (input, [indent = 4], kwargs, context) =>
    toYaml(input, new Map([['indent', indent], ['default_flow_style', false], ...kwargs]), context),
  from_yaml: defineFilter({}, (input) => {
    if (typeof input !== 'string') return unparsed(input, 'from_yaml');
    const [first = null, ...more] = documentsIn(input);
    if (more.length > 0)
      throw new TemplateError('expected a single document in the stream, but found another document');
    return first;
  }),
  from_yaml_all: defineFilter({}, (input) =>
    typeof input === 'string' ? documentsIn(input) : (unparsed(input, 'from_yaml_all') ?? []),
  ),
};
