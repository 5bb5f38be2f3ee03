import { TemplateError } from '../../python/errors.js';
import { toList } from '../../python/iterate.js';
import { pyRepr, pyStr } from '../../python/repr.js';
import { expectString } from '../../python/signature.js';
import { Undefined } from '../../python/undefined.js';
import { PyObject, type Value } from '../../python/values.js';
import { noteIncluded } from '../deprecations.js';
import { noteLine } from '../error-line.js';
import type { CompositionStatement, Program } from '../syntax/nodes.js';
import { parse } from '../syntax/parse.js';
import { evaluate } from './evaluate.js';
import { capture, joinOutput } from './finalize.js';
import { Frame, inFile } from './frame.js';
import { findGlobal } from './globals.js';
import { findPlugin } from './plugins.js';
import { readTemplateFile, searchFolders } from './template-files.js';
import { runLookupsOfUnreachedVariables } from './unreached-variables.js';

/** What `import` gives: the names that a template set at its top. */
class Module extends PyObject {
  readonly typeName = 'TemplateModule';

  constructor(
    private readonly names: ReadonlyMap<string, Value>,
    private readonly output: Value[],
  ) {
    super();
  }

  repr(): string {
    return '<TemplateModule>';
  }
  override str(): string {
    return pyStr(joinOutput(this.output) ?? '');
  }
  override attribute(name: string): Value | undefined {
    return name.startsWith('_') ? undefined : this.names.get(name);
  }
}

/** `self`, whose attributes render blocks. */
class TemplateReference extends PyObject {
  readonly typeName = 'TemplateReference';

  constructor(private readonly top: Frame) {
    super();
  }

  repr(): string {
    return '<TemplateReference None>';
  }
  override attribute(name: string): Value | undefined {
    return findBlock(name, 0, this.top);
  }
}

/** `super`, or a block of `self`. */
class BlockReference extends PyObject {
  readonly typeName = 'BlockReference';

  constructor(
    private readonly name: string,
    private readonly generation: number,
    private readonly frame: Frame,
  ) {
    super();
  }

  repr(): string {
    return `<BlockReference ${this.name}>`;
  }
  override call(): Value {
    return capture((output) => runBlock(this.name, this.generation, this.frame, output));
  }
  override attribute(name: string): Value | undefined {
    return name === 'super' ? findBlock(this.name, this.generation + 1, this.frame) : undefined;
  }
}

function findBlock(name: string, generation: number, frame: Frame): Value | undefined {
  return frame.lineage.blocks.get(name)?.[generation] && new BlockReference(name, generation, frame);
}

function runBlock(name: string, generation: number, frame: Frame, output: Value[]): void {
  const definition = frame.lineage.blocks.get(name)?.[generation];
  if (!definition) return;
  const inner = frame.inner();
  const parent = findBlock(name, generation + 1, frame);
  inner.names.set('super', parent ?? new Undefined(`there is no parent block called '${name}'.`));
  inFile(frame.rendering, definition.file, () => inner.execute(definition.block.body, output));
}

/** Runs a whole template in its top frame, and then the one that it extends. */
export function runProgram(program: Program, frame: Frame, output: Value[]): void {
  const { lineage, rendering } = frame;
  for (const { kind, name, line } of program.requiredPlugins) {
    try {
      findPlugin(kind, name, rendering.context.templar.host);
    } catch (error) {
      throw noteLine(error, line);
    }
  }
  for (const [name, block] of program.blocks)
    lineage.blocks.set(name, [...(lineage.blocks.get(name) ?? []), { block, file: rendering.current }]);
  frame.names.set('self', new TemplateReference(frame));
  runLookupsOfUnreachedVariables(program, frame);
  frame.execute(program.body, output);
  const { parent } = lineage;
  lineage.parent = undefined;
  if (parent !== undefined) runFile([parent], frame, output);
}

/** Runs the first of these templates that exists. */
function runFile(names: Value[], frame: Frame, output: Value[], ignoreMissing = false): void {
  const { rendering } = frame;
  for (const name of names) {
    if (name instanceof Undefined && names.length > 1) continue;
    const found = readTemplateFile(expectString(name, "A template's name"), rendering);
    if (!found) continue;
    noteIncluded(found.file);
    const file = { path: found.file, skippedLines: 0 };
    inFile(rendering, file, () => runProgram(parse(found.source, 'file', rendering.settings), frame, output));
    return;
  }
  if (ignoreMissing) return;
  const folders = searchFolders(rendering).map(pyRepr).join(', ');
  throw new TemplateError(`${names.map(pyRepr).join(', ')} not found in search path: ${folders}`);
}

function topFrame(from: Frame, withContext: boolean): Frame {
  const { rendering } = from;
  return new Frame(rendering, { blocks: new Map() }, (name) =>
    withContext ? from.find(name) : findGlobal(name, rendering),
  );
}

function importModule(name: Value, from: Frame, withContext: boolean): Module {
  const [frame, output] = [topFrame(from, withContext), []];
  runFile([name], frame, output);
  return new Module(frame.names, output);
}

export function compose(node: CompositionStatement, frame: Frame, output: Value[]): void {
  const { lineage } = frame;
  if (node.type === 'block') {
    if (lineage.parent !== undefined && frame === frame.top) return;
    if (node.required && (lineage.blocks.get(node.name)?.length ?? 0) <= 1) {
      throw new TemplateError(`Required block '${node.name}' not found`);
    }
    runBlock(node.name, 0, node.scoped ? frame : frame.top, output);
    return;
  }
  const name = evaluate(node.template, frame);
  if (node.type === 'extends') {
    if (lineage.parent !== undefined) throw new TemplateError('extended multiple times');
    lineage.parent = name;
  } else if (node.type === 'include') {
    runFile(Array.isArray(name) ? toList(name) : [name], topFrame(frame, node.withContext), output, node.ignoreMissing);
  } else if (node.type === 'import') frame.names.set(node.alias, importModule(name, frame, node.withContext));
  else {
    const module = importModule(name, frame, node.withContext);
    for (const [member, alias] of node.names) {
      const value = module.attribute(member);
      const complaint = `the template ${pyRepr(name)} does not export the requested name '${member}'`;
      frame.names.set(alias, value === undefined ? new Undefined(complaint) : value);
    }
  }
}
