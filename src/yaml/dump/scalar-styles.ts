import type { Writer } from './writer.js';

export type ScalarStyle = '' | "'" | '"' | '|' | '>';

export interface ScalarPlace {
  inFlow: boolean;
  isKey: boolean;
  /** Of continuation lines. */
  indent: number;
}

export const LINE_BREAK = /[\n\r\x85\u2028\u2029]/;
const UNPRINTABLE = /[^\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/;
const NEVER_PLAIN = /^(?:---|\.\.\.|[ #,[\]{}&*!|>'"%@`]|[-?](?: |$))|:(?: |$)| #| $/;
const SPACE_THEN_BREAK = / [\n\u2028\u2029]/;
const BREAK_THEN_SPACE = /[\n\u2028\u2029] /;
const ESCAPES = new Map(
  Array.from('\0\x07\b\t\n\v\f\r\x1b"\\\x85\u2028\u2029', (char, index) => [char, '0abtnvfre"\\NLP'[index]]),
);

/** The wanted style, or the nearest one that can hold the text. */
export function chooseStyle(
  text: string,
  requested: ScalarStyle,
  readsBack: boolean,
  { inFlow, isKey }: ScalarPlace,
): ScalarStyle {
  if (requested === '"' || UNPRINTABLE.test(text) || SPACE_THEN_BREAK.test(text)) return '"';
  if (requested === '|' || requested === '>')
    return inFlow || isKey || text === '' || text.endsWith(' ') ? '"' : requested;
  const plain = readsBack && !LINE_BREAK.test(text) && !NEVER_PLAIN.test(text) && !(inFlow && /[,?:[\]{}]/.test(text));
  if (requested === '' && plain) return '';
  return BREAK_THEN_SPACE.test(text) ? '"' : "'";
}

export function writeScalar(out: Writer, text: string, style: ScalarStyle, place: ScalarPlace, step: number): void {
  if (style === '|' || style === '>') writeBlock(out, text, style, place.indent, step);
  else writeFlow(out, text, style, place);
}

function escaped(char: string): string {
  const short = ESCAPES.get(char);
  if (short) return `\\${short}`;
  if (!UNPRINTABLE.test(char)) return char;
  const code = char.codePointAt(0) ?? 0;
  const [letter, width] = code <= 0xff ? ['x', 2] : code <= 0xffff ? ['u', 4] : ['U', 8];
  return `\\${letter}${code.toString(16).toUpperCase().padStart(width, '0')}`;
}

function writeFlow(out: Writer, text: string, quote: ScalarStyle, { isKey, indent }: ScalarPlace): void {
  out.word(quote);
  const chars = Array.from(text);
  let afterBreak = false;
  for (const [index, char] of chars.entries()) {
    const [before, after] = [chars[index - 1], chars[index + 1]];
    if (
      char === ' ' &&
      out.pastWidth &&
      !isKey &&
      before &&
      before !== ' ' &&
      after &&
      (after !== ' ' || quote === '"')
    ) {
      out.indent(indent);
      if (after === ' ') out.write('\\');
    } else if (quote === '"') out.write(escaped(char));
    else if (LINE_BREAK.test(char)) {
      // A single line break would be read back as a space.
      if (!afterBreak && char === '\n') out.lineBreak();
      out.lineBreak(char);
      afterBreak = true;
    } else {
      if (afterBreak) out.indent(indent);
      afterBreak = false;
      out.write(char === quote ? "''" : char);
    }
  }
  if (afterBreak) out.indent(indent);
  out.write(quote);
}

export function keepsLastBreaks(text: string): boolean {
  return /(?:^|[\n\u2028\u2029])[\n\u2028\u2029]$/.test(text);
}

function writeBlock(out: Writer, text: string, style: '|' | '>', indent: number, step: number): void {
  const chomping = keepsLastBreaks(text) ? '+' : LINE_BREAK.test(text.slice(-1)) ? '' : '-';
  out.word(style + (/^[ \n\u2028\u2029]/.test(text) ? step : '') + chomping);
  out.lineBreak();
  for (const { 1: line = '', 2: breaks = '', index } of text.matchAll(/([^\n\u2028\u2029]*)([\n\u2028\u2029]*)/g)) {
    if (line) out.indent(indent);
    const chars = Array.from(line);
    for (const [at, char] of chars.entries()) {
      if (style === '>' && char === ' ' && at > 0 && chars[at + 1] !== ' ' && out.pastWidth) out.indent(indent);
      else out.write(char);
    }
    const following = text[index + line.length + breaks.length] ?? ' ';
    if (style === '>' && /^[^ ]/.test(line) && breaks.startsWith('\n') && following !== ' ') out.lineBreak();
    for (const char of breaks) out.lineBreak(char);
  }
}
