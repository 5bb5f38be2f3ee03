import { isTruthy } from '../../python/compare.js';
import { checkItemCount } from '../../python/limits.js';
import { Marker } from '../../python/undefined.js';
import type { Value } from '../../python/values.js';
import { noteScope, noteStatement } from '../deprecations.js';
import { placeInFile } from '../error-line.js';
import type { PluginCall, Statement } from '../syntax/nodes.js';
import { assign } from './assign.js';
import { compose } from './composition.js';
import { evaluate, evaluateCall, evaluatePlugin } from './evaluate.js';
import { capture } from './finalize.js';
import type { Frame } from './frame.js';
import { runLoop } from './loop.js';
import { Macro } from './macro.js';

/** Runs statements, adding what they print to `output`. */
export function execute(body: Statement[], frame: Frame, output: Value[]): void {
  noteScope(body);
  for (const statement of body) {
    noteStatement(statement);
    try {
      executeOne(statement, frame, output);
    } catch (error) {
      throw placeInFile(error, frame.rendering.current, statement.line);
    }
  }
  checkItemCount(output.length);
}

function captureFiltered(body: Statement[], filters: PluginCall[], frame: Frame): Value {
  const inner = frame.inner();
  const value = capture((output) => execute(body, inner, output));
  return filters.reduce((input, filter) => evaluatePlugin('filter', filter, input, inner), value);
}

function executeOne(node: Statement, frame: Frame, output: Value[]): void {
  const printing = frame.lineage.parent === undefined || frame !== frame.top;
  switch (node.type) {
    case 'text':
      if (printing) output.push(node.text);
      return;
    case 'print':
      for (const expression of printing ? node.values : []) {
        const value = evaluate(expression, frame);
        if (value instanceof Marker) placeInFile(value.failure, frame.rendering.current, node.line);
        output.push(value);
      }
      return;
    case 'if':
      execute(node.branches.find(({ test }) => isTruthy(evaluate(test, frame)))?.body ?? node.otherwise, frame, output);
      return;
    case 'for':
      runLoop(node, evaluate(node.items, frame), frame, printing ? output : []);
      return;
    case 'set':
      assign(node.target, evaluate(node.value, frame), frame);
      return;
    case 'capture':
      assign(node.target, captureFiltered(node.body, node.filters, frame), frame);
      return;
    case 'filter':
      if (printing) output.push(captureFiltered(node.body, node.filters, frame));
      return;
    case 'with': {
      const inner = frame.inner();
      for (const [target, value] of node.bindings) assign(target, evaluate(value, frame), inner);
      execute(node.body, inner, printing ? output : []);
      return;
    }
    case 'macro':
      frame.names.set(node.macro.name, new Macro(node.macro, frame));
      return;
    case 'call':
      output.push(evaluateCall(node.call, frame, new Macro(node.caller, frame)));
      return;
    default:
      compose(node, frame, output);
  }
}
