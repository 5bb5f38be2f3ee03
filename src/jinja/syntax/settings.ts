import { TemplateSyntaxError } from '../../python/errors.js';

/** Jinja's settings that Ansible lets a template change, with Ansible's defaults. */
export const DEFAULT_SETTINGS = {
  block_start_string: '{%',
  block_end_string: '%}',
  variable_start_string: '{{',
  variable_end_string: '}}',
  comment_start_string: '{#',
  comment_end_string: '#}',
  line_statement_prefix: null as string | null,
  line_comment_prefix: null as string | null,
  trim_blocks: true,
  lstrip_blocks: false,
  newline_sequence: '\n',
  keep_trailing_newline: false,
};

export type Settings = Readonly<typeof DEFAULT_SETTINGS>;

function isSettingName(name: string): name is keyof Settings {
  return Object.hasOwn(DEFAULT_SETTINGS, name);
}

export function withSettings(base: Settings, changes: Readonly<Record<string, unknown>>): Settings {
  for (const [name, value] of Object.entries(changes)) {
    if (!isSettingName(name)) throw new TemplateSyntaxError(`Invalid '#jinja2:' override key '${name}'.`);
    const expected = typeof DEFAULT_SETTINGS[name] === 'boolean' ? 'boolean' : 'string';
    if (typeof value !== expected && !(value === null && DEFAULT_SETTINGS[name] === null)) {
      throw new TemplateSyntaxError(`The setting ${name} must be a ${expected}.`);
    }
    if (value === '') throw new TemplateSyntaxError(`The setting ${name} must not be empty.`);
  }
  const settings: Settings = { ...base, ...changes };
  if (!['\n', '\r\n', '\r'].includes(settings.newline_sequence)) {
    throw new TemplateSyntaxError("The setting newline_sequence must be one of '\\n', '\\r\\n' and '\\r'.");
  }
  if (new Set([settings.block_start_string, settings.variable_start_string, settings.comment_start_string]).size < 3) {
    throw new TemplateSyntaxError('Block, variable and comment start strings must be different.');
  }
  return settings;
}
