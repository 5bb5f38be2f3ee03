import { isUtf8 } from 'node:buffer';
import { TemplateError } from '../../python/errors.js';
import { pyStr } from '../../python/repr.js';
import { expectString } from '../../python/signature.js';
import { decodeKeepingBytes } from '../../python/stray-bytes.js';
import { noteDeprecated } from '../deprecations.js';
import type { Lookup } from '../plugin.js';
import { findFile, placesOf, readFoundFile } from './find-file.js';
import { Options } from './options.js';
import { templateVariables } from './template-variables.js';

const DELIMITERS = {
  variable_start_string: '{{',
  variable_end_string: '}}',
  comment_start_string: '{#',
  comment_end_string: '#}',
};

export const template: Lookup = (terms, kwargs, { templar }) => {
  const options = new Options(kwargs);
  for (const subject of ['convert_data', 'jinja2_native']) {
    if (kwargs.has(subject)) noteDeprecated({ kind: 'template-lookup-option', subject });
  }
  const extra = options.value('template_vars') ?? new Map();
  if (!(extra instanceof Map)) throw new TemplateError("Invalid value provided for 'dict': template_vars");
  const delimiters = Object.entries(DELIMITERS).map(([name, usual]) => [name, options.text(name, usual)]);
  const settings = { ...Object.fromEntries(delimiters), trim_blocks: options.flag('trim_blocks', true) };
  return terms.map((term) => {
    const path = expectString(term, 'a file name');
    const fullPath = findFile(placesOf(templar), 'templates', path);
    if (fullPath === undefined) throw new TemplateError(`the template file ${path} could not be found for the lookup`);
    const bytes = readFoundFile(fullPath, templar);
    if (!isUtf8(bytes)) noteDeprecated({ kind: 'file-not-utf8' });
    const source = decodeKeepingBytes(bytes);
    const variables = templateVariables({ path, fullPath }, templar.scope, templar.host.managedText);
    for (const [name, value] of extra) variables.set(pyStr(name), value);
    return templar.renderFileValue(source, { file: fullPath, variables, settings });
  });
};
