import type { Location } from '../model/errors.js';

/** A failure that Ansible would have too: it fails the task, and `rescue` may catch it. */
export class TemplateError extends Error {
  /** The line of the template file, when it arose in one. */
  location?: Location | undefined;

  constructor(message: string) {
    super(message);
    this.name = new.target.name;
  }
}

export class TemplateSyntaxError extends TemplateError {}

export class UndefinedError extends TemplateError {}

/** One whose message already says what was being done, such as which filter failed. */
export class DescribedError extends TemplateError {}
