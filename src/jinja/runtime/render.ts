import { type Location, RolecallError } from '../../model/errors.js';
import { DescribedError, TemplateError, TemplateSyntaxError, UndefinedError } from '../../python/errors.js';
import { withMarkerReads } from '../../python/lazy.js';
import { withoutMarkup } from '../../python/markup.js';
import { Marker } from '../../python/undefined.js';
import type { Value } from '../../python/values.js';
import { noteVariable, watched } from '../deprecations.js';
import { placeInFile } from '../error-line.js';
import type { PluginContext } from '../plugin.js';
import { applyHeader } from '../syntax/header.js';
import type { Program } from '../syntax/nodes.js';
import { parse, type SourceKind } from '../syntax/parse.js';
import { DEFAULT_SETTINGS, type Settings } from '../syntax/settings.js';
import { deeper } from './budget.js';
import { runProgram } from './composition.js';
import { execute } from './execute.js';
import { finalize, joinOutput } from './finalize.js';
import { Frame, type Rendering } from './frame.js';
import { allVariables, findGlobal } from './globals.js';

export interface Source {
  text: string;
  kind: SourceKind;
  settings?: Settings;
  file?: string;
  isConditional?: boolean;
  /** Where it stands in a YAML file. */
  location?: Location | undefined;
}

/** The source's value: `plain` data to leave templating, or still `lazy` for use in another template. */
export function render(source: Source, context: PluginContext, form: 'plain' | 'lazy'): Value {
  return watched(source, context.templar, () => renderSource(source, context, form));
}

function renderSource(source: Source, context: PluginContext, form: 'plain' | 'lazy'): Value {
  const { text, kind, file, settings: given = DEFAULT_SETTINGS } = source;
  const current = file === undefined ? undefined : { path: file, skippedLines: 0 };
  try {
    const { body, settings } = kind === 'expression' ? { body: text, settings: given } : applyHeader(text, given);
    if (current) current.skippedLines = Number(body !== text);
    const frame = topFrame({
      context,
      settings,
      file,
      current,
      isConditional: source.isConditional ?? false,
      embedded: new Set(),
      execute,
    });
    return deeper(() =>
      withMarkerReads(false, () => {
        const joined = run(parse(body, kind, settings), frame);
        const value = kind === 'expression' ? joined : keepTrailingNewlines(joined, body, given);
        return form === 'plain' ? finalize(value, 'storage') : value;
      }),
    );
  } catch (error) {
    placeInFile(error, current);
    throw error instanceof RolecallError
      ? error
      : describeRenderFailure(error, kind === 'expression' ? 'expression' : 'template');
  }
}

function run(program: Program, frame: Frame): Value {
  const output: Value[] = [];
  try {
    runProgram(program, frame, output);
  } catch (error) {
    // A marker that was already printed is the first failure.
    if (error instanceof TemplateError) output.find((piece) => piece instanceof Marker)?.trip();
    throw error;
  }
  return joinOutput(output);
}

/** Each variable is worked out once, so that the template sees its own changes to it and no other does. */
function topFrame(rendering: Rendering): Frame {
  const { templar } = rendering.context;
  const variables = new Map<string, Value | undefined>();
  return new Frame(rendering, { blocks: new Map() }, (name) => {
    if (!variables.has(name)) {
      const raw = templar.scope.get(name);
      noteVariable(name, raw);
      if (raw !== undefined) variables.set(name, templar.lazy(raw));
      else variables.set(name, name === 'vars' ? allVariables(rendering) : findGlobal(name, rendering));
    }
    return variables.get(name);
  });
}

function trailingNewlines(text: string): number {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.length - end;
}

function keepTrailingNewlines(value: Value, source: string, settings: Settings): Value {
  const text = withoutMarkup(value);
  if (typeof text !== 'string') return value;
  const lost = trailingNewlines(source) - trailingNewlines(text);
  return lost > 0 ? text + settings.newline_sequence.repeat(lost) : value;
}

const describedSyntaxErrors = new WeakSet<TemplateError>();

export function describeRenderFailure(error: unknown, what: 'template' | 'expression'): unknown {
  if (!(error instanceof TemplateError) || error instanceof UndefinedError || error instanceof DescribedError)
    return error;
  if (describedSyntaxErrors.has(error)) return error;
  const described =
    error instanceof TemplateSyntaxError
      ? new TemplateSyntaxError(`Syntax error in ${what}: ${error.message}`)
      : new DescribedError(`Error rendering ${what}: ${error.message}`);
  described.location = error.location;
  describedSyntaxErrors.add(described);
  return described;
}
