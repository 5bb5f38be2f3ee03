import { RolecallError } from '../model/errors.js';
import { isTruthy } from '../python/compare.js';
import { TemplateError, UndefinedError } from '../python/errors.js';
import { toList } from '../python/iterate.js';
import { lazyDict, lazyList, withMarkerReads } from '../python/lazy.js';
import { pyStr } from '../python/repr.js';
import { CapturedFailure, markerOf, OMIT, Undefined } from '../python/undefined.js';
import type { Kwargs } from '../python/values.js';
import { Computed, Deferred, PyTuple, type Raw, Template, type Value } from '../python/values.js';
import { watched } from './deprecations.js';
import type { FileRenderOptions, PluginContext, Scope, Templar, TemplateHost } from './plugin.js';
import { deeper } from './runtime/budget.js';
import { evaluateCondition, omittedError } from './runtime/condition.js';
import { finalize, recursionError } from './runtime/finalize.js';
import { runLookup } from './runtime/lookup.js';
import { applyPlugin, findPlugin, hasPlugin } from './runtime/plugins.js';
import { describeRenderFailure, render } from './runtime/render.js';
import { HEADER_PREFIX } from './syntax/header.js';
import { DEFAULT_SETTINGS, withSettings } from './syntax/settings.js';

/** What `decodeKeepingBytes` makes of a byte that is not UTF-8. */
const STRAY_BYTE = /[\udc80-\udcff]/u;

export function createTemplar(scope: Scope, host: TemplateHost = {}): Templar {
  return new ScopeTemplar(scope, host);
}

/** A scope over maps, of which the later win. */
export function mapScope(...maps: ReadonlyMap<Value, Raw>[]): Scope {
  return {
    get: (name) => maps.findLast((map) => map.has(name))?.get(name),
    names: () => new Set(maps.flatMap((map) => [...map.keys()].filter((key) => typeof key === 'string'))),
  };
}

class ScopeTemplar implements Templar {
  /** The templates of variables being worked out. Meeting one again means that it refers to itself. */
  private readonly active = new Set<Template>();
  private readonly context: PluginContext = {
    templar: this,
    callFilter: (name, ...call) => applyPlugin('filter', name, call, this.context),
    callTest: (name, ...call) => isTruthy(applyPlugin('test', name, call, this.context)),
    hasPlugin: (kind, name) => hasPlugin(kind, name, this.host),
  };

  constructor(
    readonly scope: Scope,
    readonly host: TemplateHost,
  ) {}

  resolve(raw: Raw): Value | undefined {
    if (typeof raw !== 'object' || raw === null) return raw;
    const value = raw instanceof Template ? this.renderTemplate(raw, 'plain') : plain(this.lazy(raw));
    return value === OMIT ? undefined : value;
  }

  lazy(raw: Raw): Value {
    if (raw instanceof Deferred) return this.workOut(raw);
    if (raw instanceof Map) return withMarkerReads(false, () => lazyDict(raw, (item) => this.lazy(item)));
    if (raw instanceof PyTuple || !Array.isArray(raw)) return raw;
    return withMarkerReads(false, () => lazyList(raw, (item) => this.lazy(item)));
  }

  evaluate(expression: string): Value {
    const value = render({ text: expression, kind: 'expression' }, this.context, 'plain');
    if (value === OMIT) throw omittedError();
    return value;
  }

  condition(raw: Raw): boolean {
    if (typeof raw === 'boolean') return raw;
    return placing(raw, () => evaluateCondition(raw, this.context));
  }

  renderFile(source: string, options: FileRenderOptions): string {
    const value = this.renderSource(source, options, 'plain');
    if (value === OMIT) throw omittedError();
    return pyStr(value ?? '');
  }

  renderFileValue(source: string, options: FileRenderOptions): Value {
    return this.renderSource(source, options, 'lazy');
  }

  lookup(name: string, terms: Raw, kwargs: Kwargs = new Map()): Value[] {
    return watched({ text: '' }, this, () => this.runLookup(name, terms, kwargs));
  }

  private runLookup(name: string, terms: Raw, kwargs: Kwargs): Value[] {
    const given = findPlugin('lookup', name, this.host).acceptsUndefined ? this.lazy(terms) : this.resolve(terms);
    const list = given === undefined ? [] : Array.isArray(given) ? given : [given];
    return toList(plain(deeper(() => runLookup(name, list, kwargs, this.context))));
  }

  with(variables: ReadonlyMap<string, Raw>): Templar {
    const { scope } = this;
    const layered: Scope = {
      get: (name) => (variables.has(name) ? variables.get(name) : scope.get(name)),
      names: () => new Set([...scope.names(), ...variables.keys()]),
      locate: (name) => (variables.has(name) ? undefined : scope.locate?.(name)),
    };
    return new ScopeTemplar(layered, this.host);
  }

  private renderSource(text: string, options: FileRenderOptions, form: 'plain' | 'lazy'): Value {
    const { file, variables } = options;
    const settings = options.settings ? withSettings(DEFAULT_SETTINGS, options.settings) : DEFAULT_SETTINGS;
    const openers = [settings.block_start_string, settings.variable_start_string, settings.comment_start_string];
    if (form === 'plain' && STRAY_BYTE.test(text)) this.host.deprecated?.({ kind: 'file-not-utf8' });
    // Text with no markup is passed through, line endings and all.
    if (!text.startsWith(HEADER_PREFIX) && !openers.some((opener) => text.includes(opener))) return text;
    const { context } = variables ? (this.with(variables) as ScopeTemplar) : this;
    return render({ text, kind: 'file', settings, file }, context, form);
  }

  private renderTemplate(template: Template, form: 'plain' | 'lazy'): Value {
    return placing(template, () =>
      render({ text: template.source, kind: 'inline', location: template.location }, this.context, form),
    );
  }

  private renderVariable(template: Template): Value {
    if (this.active.has(template)) throw recursionError();
    this.active.add(template);
    try {
      return this.renderTemplate(template, 'lazy');
    } finally {
      this.active.delete(template);
    }
  }

  private workOut(deferred: Deferred): Value {
    try {
      return deferred instanceof Computed ? this.lazy(deferred.compute()) : this.renderVariable(deferred as Template);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      return (
        markerOf(error) ?? (error instanceof UndefinedError ? new Undefined(error.message) : new CapturedFailure(error))
      );
    }
  }
}

function plain(value: Value): Value {
  try {
    return deeper(() => withMarkerReads(false, () => finalize(value, 'storage')));
  } catch (error) {
    throw describeRenderFailure(error, 'template');
  }
}

/** Points a refusal at the template that caused it. */
function placing<T>(raw: Raw, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof RolecallError && raw instanceof Template) error.location ??= raw.location;
    throw error;
  }
}
