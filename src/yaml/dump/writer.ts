/** Output that knows its column, and whether anything but indentation stands before it. */
export class Writer {
  text = '';
  column = 0;
  afterSpace = true;
  onlyIndented = true;

  constructor(private readonly width: number) {}

  get pastWidth(): boolean {
    return this.column > this.width;
  }

  write(text: string): void {
    this.text += text;
    for (const _ of text) this.column++;
    this.afterSpace = false;
    this.onlyIndented = false;
  }

  /** Writes after a space, unless one is there. */
  word(text: string): void {
    this.write(this.afterSpace ? text : ` ${text}`);
  }

  /** `-`, `?` or `:` at the start of a block entry, after which a nested entry may share the line. */
  bullet(mark: string): void {
    this.word(mark);
    this.onlyIndented = true;
  }

  lineBreak(char = '\n'): void {
    this.text += char;
    this.column = 0;
    this.afterSpace = true;
    this.onlyIndented = true;
  }

  indent(columns: number): void {
    if (!this.onlyIndented || this.column > columns || (this.column === columns && !this.afterSpace)) this.lineBreak();
    this.text += ' '.repeat(columns - this.column);
    this.column = columns;
    this.afterSpace = true;
  }
}
