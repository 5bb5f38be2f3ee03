import { TemplateSyntaxError } from '../../python/errors.js';
import { type Settings, withSettings } from './settings.js';
import { decodeEscapes } from './string-literal.js';

export const HEADER_PREFIX = '#jinja2:';

const CONSTANTS = new Map<string, boolean | null>([
  ['True', true],
  ['False', false],
  ['None', null],
]);

/** Applies and removes a first line such as `#jinja2: trim_blocks: False, lstrip_blocks: True`. */
export function applyHeader(source: string, settings: Settings): { body: string; settings: Settings } {
  if (!source.startsWith(HEADER_PREFIX)) return { body: source, settings };
  const end = source.indexOf('\n');
  if (end < 0) throw new TemplateSyntaxError("Missing newline after '#jinja2:' override.");
  const changes = source.slice(HEADER_PREFIX.length, end).split(',').map(readPair);
  return { body: source.slice(end + 1), settings: withSettings(settings, Object.fromEntries(changes)) };
}

function readPair(pair: string): [string, unknown] {
  if (pair.trim() === '') throw new TemplateSyntaxError("Empty '#jinja2:' override pair not allowed.");
  const colon = pair.indexOf(':');
  if (colon < 0)
    throw new TemplateSyntaxError(`Missing key-value separator \`:\` in '#jinja2:' override pair '${pair}'.`);
  const [name, literal] = [pair.slice(0, colon).trim(), pair.slice(colon + 1).trim()];
  if (CONSTANTS.has(literal)) return [name, CONSTANTS.get(literal)];
  if (/^(['"]).*\1$/.test(literal)) return [name, decodeEscapes(literal.slice(1, -1))];
  if (/^\d+$/.test(literal)) return [name, Number(literal)];
  throw new TemplateSyntaxError(`Invalid value '${literal}' for '#jinja2:' override key '${name}'.`);
}
