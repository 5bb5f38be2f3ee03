import { UnsupportedError } from '../../model/errors.js';
import { isTruthy } from '../../python/compare.js';
import { DescribedError, TemplateSyntaxError, UndefinedError } from '../../python/errors.js';
import { pyStr, typeName } from '../../python/repr.js';
import { pyStrip } from '../../python/strings.js';
import { OMIT } from '../../python/undefined.js';
import { hasTemplateSyntax, type Raw, sourceText, Template, type Value } from '../../python/values.js';
import type { PluginContext } from '../plugin.js';
import type { Statement } from '../syntax/nodes.js';
import { parse } from '../syntax/parse.js';
import { render } from './render.js';
import { originOf } from './value-origin.js';

export function omittedError(): DescribedError {
  return new DescribedError('A template was resolved to an Omit scalar.');
}

export function evaluateCondition(raw: Raw, context: PluginContext): boolean {
  const text = sourceText(raw);
  let result: Value;
  try {
    result = text === undefined ? literal(context.templar.lazy(raw)) : evaluateText(pyStrip(text), context);
  } catch (error) {
    throw error instanceof UndefinedError
      ? new UndefinedError(`Error while evaluating conditional: ${error.message}`)
      : error;
  }
  if (typeof result === 'boolean') return result;
  if (result === OMIT) throw omittedError();
  const { scope, host } = context.templar;
  const location = originOf(result, text ?? '', scope) ?? (raw instanceof Template ? raw.location : host.location);
  const place = location
    ? `${location.file}:${location.line}${location.column ? `:${location.column}` : ''}`
    : '<unknown>';
  throw new DescribedError(
    `Conditional result (${pyStr(isTruthy(result))}) was derived from value of type '${typeName(result)}' at '${place}'. ` +
      'Conditionals must have a boolean result.',
  );
}

function notText(value: Value): Value {
  if (value === null || value === '') throw new DescribedError('Empty conditional expressions are not allowed.');
  return value;
}

function literal(value: Value): Value {
  const given = notText(value);
  if (typeof given === 'boolean' || typeof given === 'string') return given;
  throw new DescribedError('Conditional expressions must be strings.');
}

function evaluateText(text: string, context: PluginContext): Value {
  if (text === '') return notText(text);
  if (/^\{[{%#].*[}%#]\}$/s.test(text)) return evaluateTemplate(text, context);
  try {
    return render({ text, kind: 'expression', isConditional: true }, context, 'plain');
  } catch (error) {
    if (!(error instanceof TemplateSyntaxError) || !hasTemplateSyntax(text)) throw error;
    throw new TemplateSyntaxError(
      error.message.replace(
        /^Syntax error in expression:/,
        'Syntax error in expression. Template delimiters are not supported in expressions:',
      ),
    );
  }
}

/** Ansible evaluates a resulting string again only if it came unchanged from a trusted file, which our strings do not record. */
function evaluateTemplate(text: string, context: PluginContext): Value {
  const result = notText(render({ text, kind: 'inline' }, context, 'plain'));
  if (typeof result !== 'string') {
    context.templar.host.deprecated?.({ kind: 'templated-condition' }, { text });
    return result;
  }
  const written = context.templar.host.isWritten?.(result);
  if (written === false || buildsNewText(parse(text, 'inline').body))
    throw new DescribedError('Encountered untrusted template or expression.');
  if (written) return render({ text: pyStrip(result), kind: 'expression', isConditional: true }, context, 'plain');
  throw new UnsupportedError(`The conditional ${text} gives a string to be evaluated again, which is not supported`, {
    fix: 'Write the expression without {{ }}, or make the variable a boolean; ansible-core 2.23 drops this form too.',
  });
}

/** Whether all that these statements can print is text made in the template, which is never trusted. */
function buildsNewText(body: Statement[]): boolean {
  if (body.length > 1 && body.some(({ type }) => type === 'text')) return true;
  return body.every((node) => {
    if (node.type === 'if') return [...node.branches.map((branch) => branch.body), node.otherwise].every(buildsNewText);
    if (node.type === 'print') return node.values.every(({ type }) => type === 'constant' || type === 'concat');
    return node.type === 'text';
  });
}
