import { printable } from './text.js';

/** HTML or XML that is safe to write. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === undefined) return '';
  // XML has no way to write half a surrogate pair, U+FFFE or U+FFFF.
  return printable(String(content)).replace(/[&<>"'\p{Surrogate}\ufffe\uffff]/gu, (each) => ENTITIES[each] ?? '\ufffd');
}

/** A template whose every value is escaped, for an element's text or a quoted attribute, unless it is Markup. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(values[index])).join(''));
}
