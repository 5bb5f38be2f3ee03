import { getAttribute, getItem } from '../../python/access.js';
import { applySign, arithmetic } from '../../python/arithmetic.js';
import { isTruthy } from '../../python/compare.js';
import { asDict, dictSet } from '../../python/dict.js';
import { TemplateError } from '../../python/errors.js';
import { toList } from '../../python/iterate.js';
import { guardMarkers } from '../../python/lazy.js';
import { asLiteral, handOver } from '../../python/literals.js';
import { withoutMarkup } from '../../python/markup.js';
import { holds } from '../../python/relations.js';
import { pyStr } from '../../python/repr.js';
import { expectString, wrongType } from '../../python/signature.js';
import { getSlice } from '../../python/slice.js';
import { joinTexts } from '../../python/split.js';
import { Absent, Marker, Undefined } from '../../python/undefined.js';
import type { Kwargs } from '../../python/values.js';
import { type Dict, PyObject, Template, tuple, type Value } from '../../python/values.js';
import type { Arguments, CallExpression, Expression, PluginCall } from '../syntax/nodes.js';
import type { Frame } from './frame.js';
import { applyPlugin, callGuarded } from './plugins.js';

export function evaluate(node: Expression, frame: Frame): Value {
  switch (node.type) {
    case 'constant':
      return node.value;
    case 'embedded':
      if (frame.rendering.isConditional) return frame.rendering.context.templar.lazy(new Template(node.text));
      frame.rendering.embedded.add(node.text);
      return node.text;
    case 'name': {
      const value = node.isLocal ? frame.findLocal(node.name) : frame.find(node.name);
      return value === undefined ? new Undefined(`'${node.name}' is undefined`) : value;
    }
    case 'list':
      return asLiteral(guardMarkers(node.items.map((item) => operand(item, frame))));
    case 'tuple':
      return tuple(node.items.map((item) => operand(item, frame)));
    case 'dict': {
      const dict: Dict = new Map();
      for (const [key, item] of node.entries) dictSet(dict, operand(key, frame), operand(item, frame));
      return asLiteral(guardMarkers(dict));
    }
    case 'concat':
      return joinTexts(node.items.map((item) => evaluate(item, frame)).map(pyStr), '');
    case 'attribute':
      return getAttribute(evaluate(node.owner, frame), node.name);
    case 'item':
      return getItem(evaluate(node.owner, frame), operand(node.key, frame));
    case 'slice':
      return getSlice(
        evaluate(node.owner, frame),
        node.bounds.map((bound) => (bound ? evaluate(bound, frame) : null)),
      );
    case 'call':
      return evaluateCall(node, frame);
    case 'filter':
    case 'test':
      return evaluatePlugin(node.type, node, evaluate(node.input, frame), frame);
    case 'not':
      return !isTruthy(evaluate(node.operand, frame));
    case 'sign':
      return applySign(node.operator, evaluate(node.operand, frame));
    case 'arithmetic':
      return arithmetic(node.operator, evaluate(node.left, frame), evaluate(node.right, frame));
    case 'and':
    case 'or': {
      const left = evaluate(node.left, frame);
      return isTruthy(left) === (node.type === 'or') ? left : evaluate(node.right, frame);
    }
    case 'compare': {
      let left = operand(node.first, frame);
      for (const [operator, next] of node.rest) {
        const right = operand(next, frame);
        if (!holds(operator, left, right)) return false;
        left = right;
      }
      return true;
    }
    case 'choice':
      if (isTruthy(evaluate(node.test, frame))) return evaluate(node.whenTrue, frame);
      return node.whenFalse ? evaluate(node.whenFalse, frame) : new Absent(node.line);
  }
}

function operand(node: Expression, frame: Frame): Value {
  return withoutMarkup(evaluate(node, frame));
}

export function evaluatePlugin(kind: 'filter' | 'test', call: PluginCall, input: Value, frame: Frame): Value {
  return applyPlugin(
    kind,
    call.name,
    [handOver(input), ...evaluateArguments(call.args, frame)],
    frame.rendering.context,
  );
}

export function evaluateCall(node: CallExpression, frame: Frame, caller?: Value): Value {
  const callee = evaluate(node.callee, frame);
  const [args, kwargs] = evaluateArguments(node.args, frame);
  if (caller !== undefined) kwargs.set('caller', caller);
  if (callee instanceof Marker) return callee;
  const acceptsMarkers = callee instanceof PyObject && 'acceptsUndefined' in callee;
  return callGuarded(acceptsMarkers, [args, kwargs], () =>
    callee instanceof PyObject && callee.call
      ? handOver(callee.call(args, kwargs))
      : wrongType(callee, (type) => `'${type}' object is not callable`),
  );
}

function evaluateArguments(node: Arguments, frame: Frame): [Value[], Kwargs] {
  const positional = node.positional.map((item) => operand(item, frame));
  const args = (node.spread ? positional.concat(toList(operand(node.spread, frame))) : positional).map(handOver);
  const kwargs: Kwargs = new Map();
  for (const [name, item] of node.keywords) kwargs.set(name, handOver(operand(item, frame)));
  if (node.spreadKeywords) {
    const spread = evaluate(node.spreadKeywords, frame);
    const entries = asDict(spread) ?? wrongType(spread, (type) => `argument after ** must be a mapping, not ${type}`);
    for (const [key, item] of entries) {
      const name = expectString(key, 'keywords');
      if (kwargs.has(name)) throw new TemplateError(`got multiple values for keyword argument '${name}'`);
      kwargs.set(name, handOver(item));
    }
  }
  return [args, kwargs];
}
