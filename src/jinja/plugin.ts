import type { Deprecated, TemplateUse } from '../model/deprecations.js';
import type { Location } from '../model/errors.js';
import type { Follows } from '../model/follows.js';
import type { Kwargs, Raw, Value } from '../python/values.js';

/** Variables by name, untemplated. */
export interface Scope {
  get(name: string): Raw | undefined;
  names(): Iterable<string>;
  /** Where the user's files give the variable its value. */
  locate?(name: string): Location | undefined;
}

/** What lies outside a template. */
export interface TemplateHost {
  /** The task that is being templated. */
  location?: Location | undefined;
  /** That task's module. */
  action?: string;
  /** Default: `DEFAULT_FOLLOWS`. */
  follows?: Follows | undefined;
  /** Folders in which lookups and `include` find relative paths, as `ansible_search_path`. */
  searchPath?: readonly string[];
  /** The controller's environment. Default: this process's. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Decrypts a whole vault file or value. Throws without the right password. */
  decrypt?(ciphertext: string): Buffer;
  /** Asked for a name that is not ours. Undefined means that Ansible has none either. */
  borrowed?: BorrowedPlugins;
  /** `ansible_managed` of `ansible.cfg`, which a template file sees unless a variable has that name. */
  managedText?: string | undefined;
  /** `union` and its kin give strings in the opposite order. Python's order changes with each process. */
  reverseSets?: boolean | undefined;
  /** Whether the user's own files hold this very text, which may then be evaluated. */
  isWritten?(text: string): boolean;
  /** As `RunRequest.deadline`. */
  deadline?: number | undefined;
  warn?(message: string): void;
  deprecated?: ((what: Deprecated, use?: TemplateUse) => void) | undefined;
}

export interface BorrowedPlugins {
  /** True when the user's own plugin folders replace a builtin of this name. */
  overrides(kind: 'filter' | 'test' | 'lookup', name: string): boolean;
  filter(name: string): Filter | undefined;
  test(name: string): Test | undefined;
  lookup(name: string): Lookup | undefined;
}

export interface FileRenderOptions {
  /** Absolute path of the template, for errors and for `include`. */
  file: string;
  variables?: ReadonlyMap<string, Raw>;
  /** By their Jinja names: `trim_blocks`, `lstrip_blocks`, `newline_sequence`, `variable_start_string`, ... */
  settings?: Readonly<Record<string, string | boolean>>;
}

/** Templating over one scope. Throws TemplateError where Ansible fails, and a RolecallError where we refuse. */
export interface Templar {
  readonly scope: Scope;
  readonly host: TemplateHost;
  /** Templates deeply, as a task's argument is. Entries that are `omit` are dropped; `omit` itself gives undefined. */
  resolve(raw: Raw): Value | undefined;
  /** The value of an expression without braces. */
  evaluate(expression: string): Value;
  /** One condition of `when`, `until` or `assert`, by Ansible's rules for conditionals. */
  condition(raw: Raw): boolean;
  /** A template file's text, as the `template` module renders it. */
  renderFile(source: string, options: FileRenderOptions): string;
  /** As `renderFile`, but a lone expression keeps its type, as in the `template` lookup. */
  renderFileValue(source: string, options: FileRenderOptions): Value;
  /** A value for use inside another template: entries are templated when read, and failures travel as markers. */
  lazy(raw: Raw): Value;
  /** Runs a lookup by name, as `with_NAME` does. */
  lookup(name: string, terms: Raw, kwargs?: Kwargs): Value[];
  with(variables: ReadonlyMap<string, Raw>): Templar;
}

export interface PluginContext {
  templar: Templar;
  /** For `map`, `select` and their kin. */
  callFilter(name: string, input: Value, args: Value[], kwargs: Kwargs): Value;
  callTest(name: string, input: Value, args: Value[], kwargs: Kwargs): boolean;
  hasPlugin(kind: 'filter' | 'test', name: string): boolean;
}

interface Plugin {
  /** Without this, an undefined input or argument is the result, and the plugin is not called. */
  acceptsUndefined?: boolean;
}

export interface Filter extends Plugin {
  (input: Value, args: Value[], kwargs: Kwargs, context: PluginContext): Value;
}

export interface Test extends Plugin {
  (input: Value, args: Value[], kwargs: Kwargs, context: PluginContext): boolean;
}

export interface Lookup extends Plugin {
  (terms: Value[], kwargs: Kwargs, context: PluginContext): Value[];
}
