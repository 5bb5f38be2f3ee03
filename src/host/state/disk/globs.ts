/**
 * The source of a regular expression, valid in Python too, for the paths that the globs name and all below them. `*` and
 * `?` stay within a name and `**` crosses folders. A glob that does not start with `/` matches at any depth.
 */
export function globsPattern(globs: readonly string[]): string {
  const [absolute, relative] = [true, false].map((requested) =>
    globs
      .filter((glob) => glob.startsWith('/') === requested)
      .map(translate)
      .join('|'),
  );
  const choices = [absolute, relative && `.*/(?:${relative})`].filter(Boolean);
  return choices.length === 0 ? '(?!)' : `^(?:${choices.join('|')})(?:/|$)`;
}

function translate(glob: string): string {
  return glob.replace(/\/+$/, '').replace(/\*\*\/|\*\*|\[!?[^\]/[\\]+\]|[^\w/]/gu, (piece) => {
    if (piece === '**/') return '(?:.*/)?';
    if (piece === '**') return '.*';
    if (piece === '*') return '[^/]*';
    if (piece === '?') return '[^/]';
    if (piece.length > 2) return piece.replace(/^\[!/, '[^');
    return /[\\^$.|+()[\]{}]/.test(piece) ? `\\${piece}` : piece;
  });
}
