import { parseJson } from '../python/json/parse.js';
import type { Raw, Value } from '../python/values.js';
import { type ConstructOptions, Constructor } from './construct.js';
import { type ReadOptions, readYamlText } from './read-text.js';
import { YamlSource } from './source.js';
import { parseSyntax } from './syntax.js';

export { typedText } from './typed-text.js';

export interface ParseOptions extends Omit<ConstructOptions, 'dialect'> {
  file: string;
}

export type LoadOptions = Omit<ParseOptions, 'file'> & ReadOptions;

function sourceOf(text: string, file: string): YamlSource {
  return new YamlSource(text.replace(/^\ufeff/, '').replace(/\r\n?|\x85/g, '\n'), file);
}

function isJson(text: string): boolean {
  try {
    parseJson(text);
    return true;
  } catch {
    return false;
  }
}

/** One document, as Ansible reads it: as JSON if it is that, and else as YAML 1.1. Throws InputError. */
export function parseYaml(text: string, options: ParseOptions): Raw {
  const json = isJson(text);
  const source = json ? new YamlSource(text.replace(/[\t\r]/g, ' '), options.file) : sourceOf(text, options.file);
  const [first, second] = parseSyntax(source, json);
  if (second)
    throw source.error(
      second.offset,
      'A second YAML document starts here, and a file may hold only one.',
      'Remove this --- line.',
    );
  return new Constructor(source, { ...options, dialect: json ? 'json' : 'ansible' }).build(first?.root ?? null);
}

/** One of the user's own files: its text is trusted for templating unless `trusted` is false. */
export function loadYamlFile(file: string, options: LoadOptions = {}): Raw {
  return parseYaml(readYamlText(file, options), { ...options, file, trusted: options.trusted ?? true });
}

/** Every document in a string, as plain PyYAML reads it: data only, with none of Ansible's tags. */
export function parsePlainYaml(text: string): Value[] {
  const source = sourceOf(text, '<string>');
  return parseSyntax(source).map(({ root }) => new Constructor(source, { dialect: 'plain' }).build(root) as Value);
}
