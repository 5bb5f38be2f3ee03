import type { Location } from '../../model/errors.js';
import { Computed, Deferred, hasTemplateSyntax, PyFloat, PyObject, type Raw, Template } from '../../python/values.js';
import { locationOf, locationsOf } from '../../yaml/locations.js';

export interface WrittenYaml {
  text: string;
  /** Where the node on each line came from. The first line is at index 0. */
  origins: (Location | undefined)[];
}

/** Writes a value for Ansible to load, one node a line, so that a line number leads back to the node's own place. */
export function writeYaml(root: Raw): WrittenYaml {
  // The document marker stops Ansible from reading the text as JSON, which has no line numbers.
  const lines = ['---'];
  const origins: WrittenYaml['origins'] = [undefined];
  const add = (line: string, origin?: Location): void => {
    lines.push(line);
    origins.push(origin);
  };

  const write = (raw: Raw, origin: Location | undefined, end: string): void => {
    const places = locationsOf(raw);
    if (raw instanceof Computed) write(raw.compute(), origin, end);
    else if (raw instanceof PyObject && raw.materialize) write(raw.materialize(), origin, end);
    else if (Array.isArray(raw)) {
      add('[', locationOf(raw));
      for (const [index, item] of raw.entries()) write(item, places?.values.get(index), ',');
      add(`]${end}`);
    } else if (raw instanceof Map) {
      add('{', locationOf(raw));
      for (const [key, item] of raw) {
        add(`? ${scalar(key, { isKey: true })} :`, locationOf(raw, key));
        write(item, places?.values.get(key) ?? locationOf(raw, key), ',');
      }
      add(`}${end}`);
    } else add(`${scalar(raw)}${end}`, origin ?? (raw instanceof Template ? raw.location : undefined));
  };

  write(root, undefined, '');
  return { text: `${lines.join('\n')}\n`, origins };
}

function scalar(raw: Raw, { isKey = false } = {}): string {
  if (raw instanceof Template) return quote(raw.source);
  // The loader cannot tell us whether a key was trusted; in a file of the user's it would be.
  if (typeof raw === 'string') return hasTemplateSyntax(raw) && !isKey ? `!unsafe ${quote(raw)}` : quote(raw);
  if (raw instanceof PyFloat)
    return `!!float "${String(raw.value).replace('Infinity', '.inf').replace('NaN', '.nan')}"`;
  if (raw instanceof PyObject) {
    const text = quote(raw.str?.() ?? raw.repr());
    return raw.typeName === 'date' || raw.typeName === 'datetime' ? `!!timestamp ${text}` : text;
  }
  return raw instanceof Deferred ? 'null' : String(raw);
}

/** JSON's escapes are YAML's too, but YAML takes more characters for line breaks or refuses them. */
function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
