import { decodeBytes } from '../../python/bytes.js';
import { TemplateError } from '../../python/errors.js';
import { expectString } from '../../python/signature.js';
import type { Lookup } from '../plugin.js';
import { readNamedFile } from './find-file.js';
import { Options, splitTerm } from './options.js';

/** Rows as Python's `csv` reads them: quotes count only at the start of a field, and an empty line is no row. */
function* rowsOf(text: string, delimiter: string): Generator<string[]> {
  const escaped = `\\u{${delimiter.codePointAt(0)?.toString(16)}}`;
  const field = new RegExp(`(?:"((?:[^"]|"")*)"?)?([^\\r\\n${escaped}]*)(${escaped}|[\\r\\n]+|$)`, 'gu');
  let row: string[] = [];
  for (const [whole, quoted = '', bare, end] of text.matchAll(field)) {
    if (row.length === 0 && whole === end && end !== delimiter) continue;
    row.push(quoted.replaceAll('""', '"') + bare);
    if (end === delimiter) continue;
    yield row;
    row = [];
  }
}

function cell(row: string[], column: number): string {
  const found = row.at(column);
  if (found === undefined) throw new TemplateError('list index out of range');
  return found;
}

/** A term's own options also hold for the terms after it. */
export const csvfile: Lookup = (terms, kwargs, { templar }) => {
  if (terms.length === 0) throw new TemplateError('Search key is required but was not found');
  let options = new Options(kwargs);
  return terms.flatMap((term) => {
    const { rest: key, inline } = splitTerm(expectString(term, 'a key'));
    if (key === '') throw new TemplateError('Search key is required but was not found');
    options = options.with(inline, ['col', 'default', 'delimiter', 'encoding', 'file', 'keycol']);
    const delimiter = options.text('delimiter', 'TAB').replace(/^TAB$/, '\t');
    if ([...delimiter].length !== 1) throw new TemplateError('"delimiter" must be a 1-character string');
    const text = decodeBytes(
      readNamedFile(options.text('file', 'ansible.csv'), templar),
      options.text('encoding', 'utf-8'),
    );
    for (const row of rowsOf(text, delimiter)) {
      if (cell(row, options.integer('keycol') ?? 0) === key) return cell(row, options.integer('col') ?? 1);
    }
    return options.value('default') ?? [];
  });
};
