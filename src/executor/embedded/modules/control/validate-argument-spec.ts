import { isTruthy } from '../../../../python/compare.js';
import { TemplateError } from '../../../../python/errors.js';
import { pyStr, typeName } from '../../../../python/repr.js';
import type { Dict, Value } from '../../../../python/values.js';
import { checkArguments, type Parameter, unknownArgumentsSentence } from '../arguments-check.js';
import { defineControl } from './define.js';

const listOf = (value: Value | undefined): Value[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
const namesOf = (value: Value | undefined): string[] => listOf(value).map(pyStr);

function readParameter(spec: Dict): Parameter {
  const [options, elements, choices, requiredBy] = ['options', 'elements', 'choices', 'required_by'].map(
    (key) => spec.get(key) ?? undefined,
  );
  return {
    type: pyStr(spec.get('type') ?? 'str'),
    elements: elements === undefined ? undefined : pyStr(elements),
    required: isTruthy(spec.get('required') ?? false),
    default: spec.get('default'),
    choices: choices instanceof Map ? [...choices.keys()] : choices === undefined ? undefined : listOf(choices),
    aliases: namesOf(spec.get('aliases')),
    applyDefaults: isTruthy(spec.get('apply_defaults') ?? false),
    mutuallyExclusive: listOf(spec.get('mutually_exclusive')).map(namesOf),
    requiredOneOf: listOf(spec.get('required_one_of')).map(namesOf),
    requiredTogether: listOf(spec.get('required_together')).map(namesOf),
    requiredIf: listOf(spec.get('required_if'))
      .map(listOf)
      .map(([name = '', value = null, needs, any = false]) => ({
        name: pyStr(name),
        value,
        needs: namesOf(needs),
        any: isTruthy(any),
      })),
    requiredBy: new Map(
      requiredBy instanceof Map ? Array.from(requiredBy, ([name, needs]) => [pyStr(name), namesOf(needs)]) : [],
    ),
    ...(options instanceof Map && { options: readOptions(options) }),
  };
}

function readOptions(options: Dict): Map<string, Parameter> {
  return new Map(
    Array.from(options, ([name, spec]) => [pyStr(name), readParameter(spec instanceof Map ? spec : new Map())]),
  );
}

function expectDict(name: string, value: Value): Dict {
  if (value instanceof Map) return value;
  throw new TemplateError(`Incorrect type for ${name}, expected dict and got <class '${typeName(value)}'>`);
}

export const validateArgumentSpec = defineControl({
  args: {
    argument_spec: { type: 'raw' },
    provided_arguments: { type: 'raw' },
    validate_args_context: { type: 'raw' },
  },
  passesOtherArguments: true,
  run({ args, templar }) {
    if (args.argument_spec === undefined) throw new TemplateError('"argument_spec" arg is required in args: {}');
    const spec = expectDict('argument_spec', args.argument_spec);
    const provided: Dict = new Map();
    for (const name of spec.keys()) {
      const raw = templar.scope.get(pyStr(name));
      const value = raw === undefined ? undefined : templar.resolve(raw);
      if (value !== undefined) provided.set(name, value);
    }
    for (const [name, value] of expectDict('provided_arguments', args.provided_arguments ?? new Map()))
      provided.set(name, value);
    const checked = checkArguments({ options: readOptions(spec) }, provided);
    const errors = [...checked.errors, unknownArgumentsSentence(checked) ?? []].flat();
    const context = { validate_args_context: args.validate_args_context ?? new Map() };
    if (errors.length === 0) return { ...context, changed: false, msg: 'The arg spec validation passed' };
    const msg = ['Validation of arguments failed:', ...errors].join('\n');
    return { ...context, failed: true, msg, argument_spec_data: spec, argument_errors: errors };
  },
});
