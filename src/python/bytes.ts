import { UnsupportedError } from '../model/errors.js';
import { TemplateError } from './errors.js';
import { escapeCodePoint, pyRepr } from './repr.js';
import { PyObject, type Value } from './values.js';

export class PyBytes extends PyObject {
  readonly typeName = 'bytes';

  constructor(readonly data: Buffer) {
    super();
  }

  repr(): string {
    return `b${pyRepr(this.data.toString('latin1')).replace(/[\x80-\xff]/g, escapeCodePoint)}`;
  }
  override iterate(): Iterable<Value> {
    return this.data;
  }
  override length(): number {
    return this.data.length;
  }
  override equals(other: Value): boolean {
    return other instanceof PyBytes && this.data.equals(other.data);
  }
  override compare(other: Value): number | undefined {
    return other instanceof PyBytes ? this.data.compare(other.data) : undefined;
  }
  override operate(operator: string, other: Value): Value | undefined {
    if (operator === '+')
      return other instanceof PyBytes ? new PyBytes(Buffer.concat([this.data, other.data])) : undefined;
    if (operator !== '*' && operator !== '%') return undefined;
    throw new UnsupportedError(`The operator ${operator} on bytes is not supported`);
  }
}

type Codec = 'utf-8' | 'ascii' | 'latin-1' | 'utf-16-le' | 'utf-16-be' | 'utf-16';

const CODECS = new Map<string, Codec>([
  ['utf8', 'utf-8'],
  ['ascii', 'ascii'],
  ['usascii', 'ascii'],
  ['latin1', 'latin-1'],
  ['iso88591', 'latin-1'],
  ['utf16le', 'utf-16-le'],
  ['utf16be', 'utf-16-be'],
  ['utf16', 'utf-16'],
]);

function findCodec(encoding: string): Codec {
  const codec = CODECS.get(encoding.toLowerCase().replace(/[-_ ]/g, ''));
  if (!codec) throw new UnsupportedError(`The text encoding "${encoding}" is not supported`);
  return codec;
}

function unsupportedHandler(errors: string): never {
  throw new UnsupportedError(`The encoding error handler "${errors}" is not supported`);
}

/** Python's `str.encode`. */
export function encodeText(text: string, encoding = 'utf-8', errors = 'strict'): Buffer {
  const codec = findCodec(encoding);
  const outside = codec === 'ascii' ? /[^\0-\x7f]/gu : codec === 'latin-1' ? /[^\0-\xff]/gu : /\p{Cs}/gu;
  const fit = text.replace(outside, (character) => {
    if (errors === 'ignore') return '';
    if (errors === 'replace') return '?';
    if (errors === 'backslashreplace') return escapeCodePoint(character);
    if (errors === 'xmlcharrefreplace') return `&#${character.codePointAt(0)};`;
    if (errors !== 'strict') unsupportedHandler(errors);
    throw new TemplateError(`'${codec}' codec can't encode character '${escapeCodePoint(character)}'`);
  });
  if (codec === 'utf-16-be') return Buffer.from(fit, 'utf16le').swap16();
  if (codec === 'utf-16-le' || codec === 'utf-16')
    return Buffer.from(codec === 'utf-16' ? `\ufeff${fit}` : fit, 'utf16le');
  return Buffer.from(fit, codec === 'utf-8' ? 'utf8' : 'latin1');
}

/** Python's `bytes.decode`. */
export function decodeBytes(data: Buffer, encoding = 'utf-8', errors = 'strict'): string {
  const codec = findCodec(encoding);
  if (codec === 'latin-1') return data.toString('latin1');
  const bigEndian = codec === 'utf-16-be' || (codec === 'utf-16' && data[0] === 0xfe && data[1] === 0xff);
  const label = codec === 'utf-8' ? 'utf-8' : bigEndian ? 'utf-16be' : 'utf-16le';
  const decode = (fatal: boolean): string =>
    codec === 'ascii'
      ? data.toString('latin1').replace(/[\x80-\xff]/g, '\ufffd')
      : new TextDecoder(label, { fatal, ignoreBOM: codec !== 'utf-16' }).decode(data);
  if (errors === 'replace') return decode(false);
  try {
    if (codec !== 'ascii' || data.every((byte) => byte < 0x80)) return decode(true);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  if (errors === 'ignore') return decode(false).replaceAll('\ufffd', '');
  if (errors !== 'strict') unsupportedHandler(errors);
  throw new TemplateError(`'${codec}' codec can't decode these bytes`);
}
