import { flag, matcher, option } from '../fields.js';
import { type Kind, PROBES } from '../kind.js';
import { textOf } from '../wanted.js';

export const pip: Kind = {
  kind: 'pip',
  description: 'Python packages, by name.',
  presence: 'installed',
  shorthand: 'version',
  subject: { pattern: /^[\w.-]+$/, what: "a package's name alone, with any version under `version`" },
  fields: {
    installed: flag('Whether it is installed.'),
    version: matcher('A version such as 2.14, or a range such as ">=2, <3".', 'version'),
    virtualenv: option('The virtual environment to look in.'),
    python: option("The interpreter to ask. Default: the target's Python."),
  },
  async observe({ subject, wanted, host }) {
    const virtualenv = textOf(wanted.virtualenv);
    const python = textOf(wanted.python) ?? (virtualenv ? `${virtualenv}/bin/python` : host.python.executable);
    const version = await host.call<string | null>(PROBES, 'python_package', { name: subject, python });
    return version === null ? { absent: 'not installed' } : { values: { version } };
  },
};
