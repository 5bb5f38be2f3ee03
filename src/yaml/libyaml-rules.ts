import type { CST } from 'yaml';
import type { YamlSource } from './source.js';

const QUOTE = 'Put quotes around the value.';

/** Holds a document's tokens to libyaml where that is stricter than YAML 1.2, or reads a scalar otherwise. */
export function applyLibyamlRules(token: CST.Token | null | undefined, source: YamlSource, inFlow = false): void {
  switch (token?.type) {
    case 'document':
      checkProperties(token.start, source);
      applyLibyamlRules(token.value, source);
      break;
    case 'block-map':
    case 'block-seq':
    case 'flow-collection':
      for (const item of token.items) {
        checkProperties(item.start, source);
        if (item.sep) checkKey(item, item.sep, token.type === 'flow-collection', source);
        applyLibyamlRules(item.key, source, token.type === 'flow-collection');
        applyLibyamlRules(item.value, source, token.type === 'flow-collection');
      }
      break;
    case 'scalar':
      if (inFlow && /^:|:\?/.test(token.source))
        throw source.error(token.offset, 'Inside brackets, a value cannot start with a colon or hold ":?".', QUOTE);
      break;
    case 'single-quoted-scalar':
    case 'double-quoted-scalar':
      if (token.source.length < 2 || token.source.at(-1) !== token.source[0]) {
        throw source.error(token.offset, 'This quote is never closed.', 'Add the closing quote.');
      }
      if (token.type === 'double-quoted-scalar' && token.source.includes('\\')) adjustEscapes(token, source);
      break;
    case 'block-scalar':
      checkBlockScalar(token, source);
      keepBlockOfSpaces(token, source);
      break;
  }
}

function checkProperties(tokens: CST.SourceToken[], source: YamlSource): void {
  const joined = tokens.find(
    (token) => token.type === 'tag' && /[^\s,]/.test(source.text.charAt(token.offset + token.source.length)),
  );
  if (joined) throw source.error(joined.offset, 'A ! starts a tag, which must be followed by a space.', QUOTE);
  const odd = tokens.find((token) => token.type === 'anchor' && !/^&[\w-]+$/.test(token.source));
  if (odd)
    throw source.error(
      odd.offset,
      `${odd.source} is not a valid anchor.`,
      'Name it with letters, digits, - and _, or put quotes around a value that starts with &.',
    );
}

function checkKey(
  { start, key, value }: CST.CollectionItem,
  separator: CST.SourceToken[],
  inFlow: boolean,
  source: YamlSource,
): void {
  checkProperties(separator, source);
  const colon = separator.find((token) => token.type === 'map-value-ind');
  if (!colon && value && !inFlow)
    throw source.error(value.offset, 'This value has no colon before it.', 'Write "key: value".');
  if (!colon) return;
  if (inFlow && key?.type === 'scalar' && /[,[\]{}]/.test(source.text.charAt(colon.offset + 1))) {
    throw source.error(
      colon.offset,
      'Inside brackets, a colon must be followed by a space.',
      'Add the space, or put quotes around the value.',
    );
  }
  const question = start.find((token) => token.type === 'explicit-key-ind');
  const sameLine = key && !inFlow && separator[0] === colon;
  if (question ? inFlow || question.indent === colon.indent : sameLine) return;
  const keyStart = start.find((token) => token.type === 'anchor' || token.type === 'tag') ?? key;
  if (!keyStart || source.locate(keyStart.offset).line !== source.locate(colon.offset).line) {
    throw source.error(
      colon.offset,
      'This colon has no key before it on its line.',
      'Write the key and its colon on one line.',
    );
  }
}

function adjustEscapes(token: CST.FlowScalar, source: YamlSource): void {
  token.source = token.source.replace(
    /\\(?:(u[dD][89a-fA-F])|\n((?:[ \t]*\n)+)|.)/gs,
    (whole, surrogate, blankLines, at) => {
      if (surrogate)
        throw source.error(
          token.offset + at,
          'YAML has no escapes for surrogate pairs.',
          'Write the character itself, or \\U and eight digits.',
        );
      // Each blank line after an escaped line break stays a line break.
      return blankLines ? `${blankLines.replace(/.*\n/g, '\\n')}\\\n` : whole;
    },
  );
}

/** Under a stated indentation, further spaces are text. The parser takes a block of nothing else for empty. */
function keepBlockOfSpaces(token: CST.BlockScalar, source: YamlSource): void {
  const rest = source.text.slice(token.offset);
  // The token lacks some of the last lines.
  const [, header, body = ''] = /^[|>]([+-]?[1-9]|[1-9][+-])(?: +#.*| *)\n((?: *(?:\n|$))*)/.exec(rest) ?? [];
  if (header === undefined || !/^[ \n]*$/.test(token.source)) return;
  const whole = body.replace(/^ +/gm, (spaces) => spaces.slice(token.indent + Number(header.replace(/[+-]/, ''))));
  const text = whole.replace(/\n+$/, '');
  const clipped = text !== '' && text !== whole ? `${text}\n` : text;
  const value = header.includes('+') ? whole : header.includes('-') ? text : clipped;
  Object.assign(token, { type: 'double-quoted-scalar', source: JSON.stringify(value) });
}

function checkBlockScalar(token: CST.BlockScalar, source: YamlSource): void {
  const statesIndent = token.props.some((prop) => prop.type === 'block-scalar-header' && /\d/.test(prop.source));
  if (statesIndent || !/^[ \n]*\t/.test(token.source)) return;
  throw source.error(
    source.text.indexOf('\t', token.offset),
    'The first line of a block of text cannot start with a tab.',
    'Indent with spaces, or state the indentation, as in |2.',
  );
}
