import type { Value } from '../../python/values.js';
import { placeInFile, type TemplateFile } from '../error-line.js';
import type { PluginContext } from '../plugin.js';
import type { BlockStatement, Statement } from '../syntax/nodes.js';
import type { Settings } from '../syntax/settings.js';
import { deeper } from './budget.js';

/** What one rendering shares with all that it includes. */
export interface Rendering {
  readonly context: PluginContext;
  readonly settings: Settings;
  /** The template's own file, when it has one. */
  readonly file: string | undefined;
  /** The file whose statements are running: the template's own, an included one, or that of a macro or block. */
  current: TemplateFile | undefined;
  /** In a conditional, a string literal that holds a template is rendered. */
  readonly isConditional: boolean;
  /** Such literals met so far elsewhere: a lookup renders them. */
  readonly embedded: Set<string>;
  /** Runs the body of a loop, macro or block, adding what it prints to `output`. */
  execute(body: Statement[], frame: Frame, output: Value[]): void;
}

/** One template with those that it extends. */
export interface Lineage {
  /** Each block's definitions, the child's first. */
  readonly blocks: Map<string, { block: BlockStatement; file: TemplateFile | undefined }[]>;
  /** Set by `extends`, after which the child's own output is dropped. */
  parent?: Value | undefined;
}

/** The names that a template has set, in one scope. */
export class Frame {
  readonly names = new Map<string, Value>();
  readonly top: Frame;

  constructor(
    readonly rendering: Rendering,
    readonly lineage: Lineage,
    /** Finds what the template has not set. */
    private readonly variable: (name: string) => Value | undefined,
    private readonly outer?: Frame,
  ) {
    this.top = outer?.top ?? this;
  }

  findLocal(name: string): Value | undefined {
    const value = this.names.get(name);
    return value === undefined ? this.outer?.findLocal(name) : value;
  }

  find(name: string): Value | undefined {
    const value = this.findLocal(name);
    return value === undefined ? this.variable(name) : value;
  }

  execute(body: Statement[], output: Value[]): void {
    this.rendering.execute(body, this, output);
  }

  inner(): Frame {
    return new Frame(this.rendering, this.lineage, this.variable, this);
  }
}

/** Runs statements of another file, so that an error among them names it. */
export function inFile<T>(rendering: Rendering, file: TemplateFile | undefined, run: () => T): T {
  const outer = rendering.current;
  rendering.current = file;
  try {
    return deeper(run);
  } catch (error) {
    throw placeInFile(error, file);
  } finally {
    rendering.current = outer;
  }
}
