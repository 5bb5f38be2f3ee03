import { readdirSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import type { Scope, TemplateHost } from '../../../jinja/plugin.js';
import { createTemplar } from '../../../jinja/templar.js';
import { isDirectory, isFile } from '../../../local/paths.js';
import type { Deprecation } from '../../../model/deprecations.js';
import { didYouMean, InputError, type Location, UnsupportedError } from '../../../model/errors.js';
import type { Warning } from '../../../model/events.js';
import { DEFAULT_FOLLOWS, type Follows } from '../../../model/follows.js';
import { TemplateError } from '../../../python/errors.js';
import { Deferred, type Raw, type RawDict, sourceText, type Value } from '../../../python/values.js';
import type { RoleSearch } from '../../../roles/find-role.js';
import { findCollection } from '../../../roles/find-role.js';
import type { Project } from '../../../roles/project.js';
import { type Configuration, readConfiguration } from '../../../roles/settings/configuration.js';
import { HONOURED } from '../../../roles/settings/honoured.js';
import { Sources } from '../../../roles/sources.js';
import { builtinName } from '../../../roles/tasks/module-names.js';
import { DeprecationLog } from '../deprecations/log.js';
import type { Context, VariableSources } from './model.js';
import { variableScope } from './precedence.js';
import { searchPath } from './search-path.js';
import { isWrittenIn } from './written-text.js';

export interface LoaderOptions {
  project: Project;
  extraVars?: RawDict | undefined;
  sources?: Sources;
  follows?: Follows | undefined;
  /** As `RunRequest.repeat`. */
  repeat?: boolean | undefined;
  deadline?: number | undefined;
  warn(warning: Warning): void;
  deprecated?(deprecation: Deprecation): void;
}

/** What loading a playbook needs and learns, from its start to the last dynamic include. */
export class Loader implements VariableSources {
  readonly project: Project;
  readonly follows: Follows;
  readonly sources: Sources;
  readonly configuration: Configuration;
  readonly extraVars: RawDict;
  /** Only in a run. */
  readonly deprecations: DeprecationLog | undefined;
  readonly env: Record<string, string | undefined>;
  /** The folders of the playbooks and roles met so far, which may hold plugins. */
  readonly pluginDirs: string[] = [];
  /** Variables of the run as a whole, such as `groups`. */
  runVariables: Scope = { get: () => undefined, names: () => [] };
  /** The first thing met that Ansible accepts and that we cannot run. It stops a run, but not a check. */
  refusal: UnsupportedError | undefined;
  /** Plays and variables of the user's that were not loaded from a file here. */
  readonly givenInMemory: Raw[] = [];
  private readonly ownModules = new Set<string>();
  private readonly warned = new Set<string>();

  constructor(private readonly options: LoaderOptions) {
    this.project = options.project;
    this.follows = options.follows ?? DEFAULT_FOLLOWS;
    this.env = { ...process.env, ...this.project.env };
    this.configuration = readConfiguration(this.project);
    this.refusal = this.configuration.refusal;
    this.sources = options.sources ?? new Sources(this.project.vaultPasswordFile);
    this.extraVars = options.extraVars ?? new Map();
    this.deprecations =
      options.deprecated &&
      new DeprecationLog({
        version: this.follows.version,
        choseFactVariables: this.configuration.given.find(HONOURED.injectFacts) !== undefined,
        hidesAll: this.configuration.keywordDefaults.has('no_log'),
        written: () => [this.extraVars, ...this.givenInMemory, ...this.sources.contents],
        emit: options.deprecated,
      });
    for (const dir of this.project.libraryPath) this.addModules(dir);
  }

  warn(message: string, location: Location | undefined): void {
    const key = `${location?.file}:${location?.line} ${message}`;
    if (this.warned.has(key)) return;
    this.warned.add(key);
    this.options.warn({ message, location });
  }

  addPluginDir(dir: string): void {
    if (this.pluginDirs.includes(dir)) return;
    this.pluginDirs.push(dir);
    if (isDirectory(join(dir, 'vars_plugins'))) {
      this.refusal ??= new UnsupportedError(`The vars plugins in ${join(dir, 'vars_plugins')} are not supported.`, {
        fix: 'Run with --engine ansible.',
      });
    }
    this.addModules(join(dir, 'library'));
    this.addModules(join(dir, 'action_plugins'));
  }

  /** Whether a `library/` or `action_plugins/` folder answers to this name. */
  hasOwnModule(name: string): boolean {
    return this.ownModules.has(name.replace(/^ansible\.legacy\./, ''));
  }

  hasOwnPlugins(kind: 'filter' | 'test' | 'lookup'): boolean {
    return this.pluginDirs.some((dir) => isDirectory(join(dir, `${kind}_plugins`)));
  }

  /** The full name of a short one that a collection of the `collections` keyword answers to. */
  collectionModule(name: string, { collections, play }: Context): string | undefined {
    if (name.includes('.')) return undefined;
    for (const collection of collections) {
      if (collection === 'ansible.builtin' || collection === 'ansible.legacy') {
        if (builtinName(name)) return undefined;
        continue;
      }
      const dir = this.collectionDir(collection, play.dir);
      if (dir && ['modules', 'action'].some((kind) => isFile(join(dir, 'plugins', kind, `${name}.py`)))) {
        return `${collection}.${name}`;
      }
    }
    return undefined;
  }

  /** A hint for a file that is missing beside the one that names it. */
  nearestFile(name: string, location: Location | undefined): string | undefined {
    const dir = location && join(dirname(location.file), dirname(name));
    return dir && isDirectory(dir) ? didYouMean(basename(name), readdirSync(dir)) : undefined;
  }

  collectionDir(collection: string, playDir: string): string | undefined {
    return findCollection(collection, { ...this.project, playDir });
  }

  roleSearch({ play, collections }: Context): RoleSearch {
    return { ...this.project, playDir: play.dir, collections };
  }

  templateHost(context: Context, location: Location | undefined): TemplateHost {
    return {
      location,
      searchPath: searchPath(context, location),
      follows: this.follows,
      env: this.env,
      decrypt: this.sources.decrypt,
      managedText: this.configuration.managed,
      reverseSets: this.options.repeat ?? false,
      deadline: this.options.deadline,
      deprecated: this.deprecations && ((what, use) => this.deprecations?.note(what, context, location, use)),
      isWritten: (text) => isWrittenIn([this.extraVars, ...this.givenInMemory, ...this.sources.contents], text),
    };
  }

  /** Templates what is needed before any host is known: the name of an import, a tag, `hosts`. */
  resolveStatic(raw: Raw, context: Context, location: Location | undefined): Value | undefined {
    if (typeof raw === 'string') return raw;
    try {
      const scope = variableScope(this, context, { magic: this.runVariables, location });
      return createTemplar(scope, this.templateHost(context, location)).resolve(raw);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      throw new InputError(
        `${raw instanceof Deferred ? `"${sourceText(raw)}"` : 'This'} cannot be worked out: ${error.message}`,
        {
          location,
          fix: 'It is read before any host is known, so it cannot use facts, inventory variables or set_fact.',
        },
      );
    }
  }

  private addModules(dir: string): void {
    if (!isDirectory(dir)) return;
    for (const file of readdirSync(dir, { recursive: true, encoding: 'utf8' })) {
      const { name, ext } = parse(file);
      if (!/^\.(pyc|md|txt|rst|ya?ml|ini)$/.test(ext) && !isDirectory(join(dir, file))) this.ownModules.add(name);
    }
  }
}
