import { type ParsedNode, parseDocument } from 'yaml';
import type { YamlSource } from './source.js';

export function parseSyntax(source: YamlSource): ParsedNode | null {
  const document = parseDocument(source.text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const [error] = document.errors;
  if (error)
    throw source.error(error.pos[0], `Invalid YAML: ${error.message}`, 'Check the indentation and quoting here.');
  return document.contents;
}
