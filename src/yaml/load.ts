import type { Raw } from '../jinja/values.js';
import { type ConstructOptions, Constructor } from './construct.js';
import { type ReadOptions, readYamlText } from './read-text.js';
import { YamlSource } from './source.js';
import { parseSyntax } from './syntax.js';

export { typedText } from './typed-text.js';

export interface ParseOptions extends ConstructOptions {
  file: string;
}

export type LoadOptions = ConstructOptions & ReadOptions;

/** One YAML document, as Ansible reads it. Throws InputError. */
export function parseYaml(text: string, options: ParseOptions): Raw {
  const source = new YamlSource(text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n'), options.file);
  return new Constructor(source, options).build(parseSyntax(source));
}

/** One of the user's own files: its text is trusted for templating unless `trusted` is false. */
export function loadYamlFile(file: string, options: LoadOptions = {}): Raw {
  return parseYaml(readYamlText(file, options), { ...options, file, trusted: options.trusted ?? true });
}
