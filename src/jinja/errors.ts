/** A failure that Ansible would have too: it fails the task, and `rescue` may catch it. */
export class TemplateError extends Error {
  constructor(message: string) {
    super(message);
    this.name = new.target.name;
  }
}

export class TemplateSyntaxError extends TemplateError {}

export class UndefinedError extends TemplateError {}
