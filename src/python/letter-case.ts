const TITLE_DIGRAPHS = 'ǅǅǅǈǈǈǋǋǋǲǲǲ';
const DIGRAPHS = 'ǄǅǆǇǈǉǊǋǌǱǲǳ';

function toTitle(character: string): string {
  const [first = '', ...rest] = TITLE_DIGRAPHS[DIGRAPHS.indexOf(character)] ?? character.toUpperCase();
  return first + rest.join('').toLowerCase();
}

export function capitalize(text: string): string {
  const [first] = text;
  return first === undefined ? '' : toTitle(first) + text.toLowerCase().slice(first.toLowerCase().length);
}

/** Python's `str.title`: a word is any run of letters that have a case. */
export function titleCase(text: string): string {
  return text.replace(/\p{Cased}+/gu, capitalize);
}

export function swapCase(text: string): string {
  return text.replace(/(\p{Uppercase}+)|\p{Lowercase}+/gu, (run, upper) =>
    upper ? run.toLowerCase() : run.toUpperCase(),
  );
}

export function caseFold(text: string): string {
  return Array.from(text, (character) =>
    character === 'ı' ? character : character.toLowerCase().toUpperCase().toLowerCase(),
  ).join('');
}

export function isLower(text: string): boolean {
  return /\p{Lowercase}/u.test(text) && !/[\p{Uppercase}\p{Lt}]/u.test(text);
}

export function isUpper(text: string): boolean {
  return /\p{Uppercase}/u.test(text) && !/[\p{Lowercase}\p{Lt}]/u.test(text);
}

export function isTitle(text: string): boolean {
  return text.match(/\p{Cased}+/gu)?.every((word) => /^[\p{Uppercase}\p{Lt}]\p{Lowercase}*$/u.test(word)) ?? false;
}
