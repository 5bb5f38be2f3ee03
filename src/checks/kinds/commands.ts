import { duration, mappingOf, milliseconds, scalar } from '../../yaml/schema/parts.js';
import { parseDocument } from '../documents.js';
import { Literal, textOf, textsByKey } from '../expected-value.js';
import { freeText, matcher, option, paths } from '../fields.js';
import { type Kind, Unavailable } from '../kind.js';
import { versionInText } from '../versions/range.js';

export const commands: Kind = {
  kind: 'command',
  description: 'Shell commands to run on the target. Each must exit 0 unless `rc` says otherwise.',
  shorthand: 'stdout',
  defaults: { rc: new Literal(0, '0') },
  fields: {
    rc: matcher('Its exit code. Default: 0.'),
    stdout: freeText('Its standard output.'),
    stderr: freeText('Its standard error.'),
    version: matcher('The first version number that it prints: a version or a range.', 'version'),
    json: paths('Values in the JSON that it prints, by path.'),
    user: option('The user to run it as.'),
    env: option('Variables to add to its environment.', mappingOf(scalar)),
    timeout: option('How long it may take. Default: 60s.', duration),
  },
  async observe({ subject, expected, host }) {
    const user = textOf(expected.user);
    const timeout = textOf(expected.timeout) ?? '60s';
    const { rc, stdout, stderr, timedOut } = await (user ? host.view({ become: { user } }) : host).run(
      ['/bin/sh', '-c', subject],
      { env: textsByKey(expected.env), timeoutMs: milliseconds(timeout) },
    );
    if (timedOut) return { problem: `still running after ${timeout}` };
    const version = versionInText(stdout) ?? versionInText(stderr) ?? new Unavailable('no version in its output');
    const json = expected.json && parseDocument(stdout, 'json');
    const output = [stdout, stderr]
      .map((stream) => stream.trimEnd())
      .filter(Boolean)
      .join('\n');
    return {
      values: { rc, stdout, stderr, version, json },
      evidence: output ? [{ title: 'Output', text: output }] : [],
    };
  },
};
