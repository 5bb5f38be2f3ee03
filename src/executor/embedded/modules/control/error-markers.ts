import type { Templar } from '../../../../jinja/plugin.js';
import { TemplateError } from '../../../../python/errors.js';
import { pyStr } from '../../../../python/repr.js';
import { type Raw, Template, trust, type Value } from '../../../../python/values.js';

/** Templates as Ansible does for a task's name and for `debug`: each part that fails is replaced by a numbered note. */
export class ErrorMarkers {
  private readonly errors: string[] = [];

  constructor(
    private readonly templar: Templar,
    private readonly marked = TemplateError,
  ) {}

  get warning(): string | undefined {
    const { length } = this.errors;
    if (length === 0) return undefined;
    return [`Encountered ${length} template error${length > 1 ? 's' : ''}.`, ...this.errors].join('\n');
  }

  evaluate(expression: string): Value {
    return this.attempt(
      () => this.templar.evaluate(expression),
      () => {
        const variable = this.templar.scope.get(expression.trim());
        return variable === undefined ? undefined : this.resolve(variable);
      },
    );
  }

  resolve(raw: Raw): Value {
    return this.attempt(
      () => this.templar.resolve(raw) ?? null,
      () => this.inParts(raw),
    );
  }

  private inParts(raw: Raw): Value | undefined {
    if (Array.isArray(raw)) return raw.map((item) => this.resolve(item));
    if (raw instanceof Map) return new Map(Array.from(raw, ([key, item]) => [key, this.resolve(item)]));
    if (!(raw instanceof Template) || raw.source.includes('{%')) return undefined;
    const parts = raw.source.split(/(\{\{.*?\}\})/s).filter((part) => part !== '');
    return parts.length > 1 ? parts.map((part) => pyStr(this.resolve(trust(part)) ?? '')).join('') : undefined;
  }

  private attempt(whole: () => Value, inParts: () => Value | undefined): Value {
    try {
      return whole();
    } catch (error) {
      if (!(error instanceof this.marked)) throw error;
      const joined = inParts();
      if (joined !== undefined) return joined;
      this.errors.push(`error ${this.errors.length + 1} - ${error.message}`);
      return `<< ${this.errors.at(-1)} >>`;
    }
  }
}
