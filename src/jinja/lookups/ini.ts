import { decodeBytes } from '../../python/bytes.js';
import { isTruthy } from '../../python/compare.js';
import { type IniSyntax, interpolate, parseIni } from '../../python/configparser.js';
import { TemplateError } from '../../python/errors.js';
import { compileRegex } from '../../python/regex/index.js';
import { expectString } from '../../python/signature.js';
import type { Value } from '../../python/values.js';
import type { Lookup, Templar } from '../plugin.js';
import { readNamedFile } from './find-file.js';
import { Options } from './options.js';

const NAMES = [
  'allow_no_value',
  'case_sensitive',
  'default',
  'encoding',
  'file',
  'interpolation',
  're',
  'section',
  'type',
];
const OPTION_START = new RegExp(` (?=(?:${NAMES.join('|')})=)`);
const PROPERTIES = 'java_properties';

function valuesFor(key: string, options: Options, syntax: IniSyntax, templar: Templar): Value[] {
  const type = options.text('type', 'ini');
  if (type !== 'ini' && type !== 'properties') throw new TemplateError(`Invalid value '${type}' for config 'type'.`);
  const { keyOf } = syntax;
  const text = decodeBytes(
    readNamedFile(options.text('file', 'ansible.ini'), templar),
    options.text('encoding', 'utf-8'),
  );
  const sections = parseIni(type === 'ini' ? text : `[${PROPERTIES}]\n${text}`, syntax);
  const name = type === 'ini' ? options.text('section', 'global') : PROPERTIES;
  if (!sections.has(name) && name !== 'DEFAULT')
    throw new TemplateError(`No section '${name}' in ${options.text('file', 'ansible.ini')}`);
  const section = new Map([...(sections.get('DEFAULT') ?? []), ...(sections.get(name) ?? [])]);
  const filled = (value: string | null) =>
    value !== null && options.flag('interpolation', true)
      ? interpolate(value, (other) => section.get(keyOf(other)))
      : value;
  if (options.flag('re', false)) {
    const entries = Array.from(section, ([each, value]) => ({ each, value: filled(value) ?? '' }));
    return entries.filter(({ each }) => compileRegex(key).match(each)).map(({ value }) => value);
  }
  const value = section.get(keyOf(key));
  if (value === undefined) return [options.value('default') ?? ''].flat();
  return value === null ? [] : [filled(value)];
}

/** A term's own options also hold for the terms after it. */
export const ini: Lookup = (terms, kwargs, { templar }) => {
  const given = new Options(kwargs);
  const syntax: IniSyntax = {
    keyOf: (name) => (isTruthy(given.value('case_sensitive') ?? false) ? name : name.toLowerCase()),
    allowNoValue: given.flag('allow_no_value', given.flag('allow_none', false)),
  };
  let options = given;
  return terms.flatMap((term) => {
    const [key = '', ...pairs] = expectString(term, 'a key').trim().replace(/\s+/g, ' ').split(OPTION_START);
    if (key.includes('='))
      throw new TemplateError(`No key to look up was provided as first term within string inline options: ${key}`);
    const inline = new Map(pairs.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]));
    options = options.with(inline, NAMES);
    return valuesFor(key, options, syntax, templar);
  });
};
