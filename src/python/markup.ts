import { UnsupportedError } from '../model/errors.js';
import { pyRepr, pyStr } from './repr.js';
import { PyObject, type Value } from './values.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', "'": '&#39;', '"': '&#34;' };

/** Text marked as safe for HTML by `escape`, `safe` or `tojson`. Text added to it is escaped. */
export class Markup extends PyObject {
  readonly typeName = 'Markup';

  constructor(readonly text: string) {
    super();
  }

  repr(): string {
    return `Markup(${pyRepr(this.text)})`;
  }
  override str(): string {
    return this.text;
  }
  override truthy(): boolean {
    return this.text !== '';
  }
  override materialize(): Value {
    return this.text;
  }
  override operate(operator: string, other: Value, reflected: boolean): Value | undefined {
    if (operator === '%' && !reflected) throw new UnsupportedError('Formatting escaped text with % is not supported');
    if (operator !== '+' || (typeof other !== 'string' && !(other instanceof Markup))) return undefined;
    const added = escapeHtml(other).text;
    return new Markup(reflected ? added + this.text : this.text + added);
  }
}

export function escapeHtml(value: Value): Markup {
  if (value instanceof Markup) return value;
  return new Markup(pyStr(value).replace(/[&<>'"]/g, (character) => ENTITIES[character] ?? character));
}

/** Markup is a string to everything that does not ask. */
export function withoutMarkup(value: Value): Value {
  return value instanceof Markup ? value.text : value;
}
