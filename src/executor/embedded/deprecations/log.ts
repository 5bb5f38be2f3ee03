import {
  type Deprecated,
  type Deprecation,
  isDeprecatedIn,
  rowOf,
  type TemplateUse,
} from '../../../model/deprecations.js';
import type { Location } from '../../../model/errors.js';
import type { Raw } from '../../../python/values.js';
import { describeDeprecated } from '../../deprecations/describe.js';
import type { Context } from '../load/model.js';
import { placesOfExpression } from './expression-places.js';

export interface DeprecationSetting {
  version: string;
  /** With `inject_facts_as_vars` set, Ansible says nothing of top-level facts. */
  choseFactVariables: boolean;
  /** `no_log` is on for every task. */
  hidesAll: boolean;
  /** All of the user's YAML that is loaded. */
  written(): Raw[];
  emit(deprecation: Deprecation): void;
}

/** Tells each use that the followed version would print, once. */
export class DeprecationLog {
  readonly #told = new Set<string>();

  constructor(private readonly setting: DeprecationSetting) {}

  /** `location` is the task's, or a closer one. */
  note(what: Deprecated, context: Context, location: Location | undefined, use?: TemplateUse): void {
    if (!this.#applies(what)) return;
    const where = use?.files ?? use?.location ?? [location, use?.text];
    const key = JSON.stringify([what, where, use?.line]);
    if (this.#told.has(key)) return;
    this.#told.add(key);
    const { hidesAll, written, emit } = this.setting;
    const hidden = (context.settings.get('no_log')?.[0] ?? hidesAll) !== false;
    const found = use && !use.files && !use.location ? placesOfExpression(use.text, context, location, written) : [];
    for (const place of found.length > 0 ? found : [location]) {
      for (const deprecation of describeDeprecated(what, { use, location: place, hidden })) emit(deprecation);
    }
  }

  #applies(what: Deprecated): boolean {
    if (!('kind' in what)) return true;
    if (what.kind === 'top-level-fact' && this.setting.choseFactVariables) return false;
    return isDeprecatedIn(this.setting.version, rowOf(what.kind));
  }
}
