function compare(a: string, b: string): number {
  const split = (version: string): [number[], string] => {
    const [, release = '', early = ''] = /^v?([^-+]*)(?:-([^+]*))?/.exec(version) ?? [];
    return [release.split('.').map(Number), early];
  };
  const [[left, leftEarly], [right, rightEarly]] = [split(a), split(b)];
  for (let part = 0; part < Math.max(left.length, right.length); part++) {
    const difference = (left[part] ?? 0) - (right[part] ?? 0);
    if (difference !== 0) return difference;
  }
  if (leftEarly === '' || rightEarly === '') return rightEarly.length - leftEarly.length;
  return leftEarly.localeCompare(rightEarly, 'en', { numeric: true });
}

/** Whether a collection's version is in a range such as `>=1.2,<2`. A source tree with no version is in any. */
export function inRange(version: string | undefined, range: string | undefined): boolean {
  if (version === undefined || range === undefined) return true;
  return range.split(',').every((clause) => {
    const [, operator = '', bound = ''] = /^([<>=!]*)\s*(.*)$/.exec(clause.trim()) ?? [];
    if (bound === '*' || bound === '') return true;
    const order = compare(version, bound);
    if (operator === '!=') return order !== 0;
    if (order === 0) return operator === '' || operator.includes('=');
    return order < 0 ? operator.startsWith('<') : order > 0 && operator.startsWith('>');
  });
}
