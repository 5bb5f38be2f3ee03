import { textOf } from '../expected-value.js';
import { flag, matcher, option } from '../fields.js';
import { type Kind, PROBES } from '../kind.js';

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
  async observe({ subject, expected, host }) {
    const virtualenv = textOf(expected.virtualenv);
    const python = textOf(expected.python) ?? (virtualenv ? `${virtualenv}/bin/python` : host.python.executable);
    const version = await host.call<string | null>(PROBES, 'python_package', { name: subject, python });
    return version === null ? { absent: 'not installed' } : { values: { version } };
  },
};
