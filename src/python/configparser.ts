import { TemplateError } from './errors.js';

/** A key without a value is null. */
export type IniSection = Map<string, string | null>;

export interface IniSyntax {
  /** Settles the case of a key. */
  keyOf(key: string): string;
  allowNoValue: boolean;
  /** Hears where each key stands. */
  onKey?(section: IniSection, key: string, line: number): void;
}

const MAX_INTERPOLATION_DEPTH = 10;

/** As Python's `configparser` reads a file. */
export function parseIni(text: string, { keyOf, allowNoValue, onKey }: IniSyntax): Map<string, IniSection> {
  const sections = new Map<string, IniSection>();
  let section: IniSection | undefined;
  let open: { key: string; indent: number; gap: string } | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    const fail = (why: string) => new TemplateError(`${why} on line ${index + 1} of the ini file`);
    const content = line.trim();
    if (content === '' && open) open.gap += '\n';
    if (content === '' || /^[#;]/.test(content)) continue;
    const indent = line.length - line.trimStart().length;
    if (section && open && indent > open.indent) {
      if (section.get(open.key) === null) throw fail('A key without a value is continued');
      section.set(open.key, `${section.get(open.key)}${open.gap}\n${content}`);
      open.gap = '';
      continue;
    }
    const header = /^\[(.+)\]/.exec(content)?.[1];
    if (header !== undefined) {
      if (sections.has(header) && header !== 'DEFAULT') throw fail(`Duplicate section '${header}'`);
      section = sections.get(header) ?? new Map();
      sections.set(header, section);
      open = undefined;
      continue;
    }
    if (!section) throw fail('No section header before the text');
    const [, name = '', value] = /^([^=:]*)(?:[=:](.*))?$/s.exec(content) ?? [];
    if (name === '' || (value === undefined && !allowNoValue)) throw fail('Parsing error');
    open = { key: keyOf(name.trim()), indent, gap: '' };
    if (section.has(open.key)) throw fail(`Duplicate option '${open.key}'`);
    section.set(open.key, value?.trim() ?? null);
    onKey?.(section, open.key, index + 1);
  }
  return sections;
}

/** Fills in `%(name)s` and `%%`. */
export function interpolate(value: string, find: (key: string) => string | null | undefined, depth = 1): string {
  if (depth > MAX_INTERPOLATION_DEPTH) throw new TemplateError('Recursion limit exceeded in value substitution');
  return value.replace(/%(?:%|\(([^)]+)\)s)?/g, (token, key: string | undefined) => {
    if (token === '%%') return '%';
    if (key === undefined) throw new TemplateError(`'%' must be followed by '%' or '(', found: '${value}'`);
    const found = find(key);
    if (typeof found !== 'string')
      throw new TemplateError(`Bad value substitution: '${key}' is not a valid option name`);
    return found.includes('%') ? interpolate(found, find, depth + 1) : found;
  });
}
