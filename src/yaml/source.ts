import { InputError, type Location } from '../model/errors.js';

/** Text that is not valid YAML, as opposed to text that is past a limit. */
export class YamlError extends InputError {}

/** A file's text, which turns offsets into places. */
export class YamlSource {
  private readonly lineStarts = [0];

  constructor(
    readonly text: string,
    readonly file: string,
  ) {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  locate(offset: number): Required<Location> {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - (this.lineStarts[low] ?? 0) + 1 };
  }

  lineAt(offset: number): string {
    const { line } = this.locate(offset);
    return this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]).replace(/\n$/, '');
  }

  error(offset: number, cause: string, fix: string): InputError {
    return new YamlError(cause, { location: this.locate(offset), fix });
  }

  pastLimit(offset: number, cause: string, fix: string): InputError {
    return new InputError(cause, { location: this.locate(offset), fix });
  }
}
