import { isUtf8 } from 'node:buffer';

/** One well-formed UTF-8 sequence of several bytes, in a latin1 string. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[\x80-\xff]/g;

/** UTF-8, with each stray byte kept as a lone surrogate: Python's `surrogateescape`. */
export function decodeKeepingBytes(data: Buffer): string {
  if (isUtf8(data)) return data.toString();
  return data
    .toString('latin1')
    .replace(SEQUENCE, (bytes) =>
      bytes.length > 1 ? Buffer.from(bytes, 'latin1').toString() : String.fromCharCode(0xdc00 + bytes.charCodeAt(0)),
    );
}

export function encodeKeepingBytes(text: string): Buffer {
  const pieces = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - 0xdc00) : Buffer.from(piece))),
  );
}
