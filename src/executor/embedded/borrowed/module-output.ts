import { toDict } from '../../../python/convert.js';
import { JsonError, parseJson } from '../../../python/json/index.js';
import type { Dict, Value } from '../../../python/values.js';
import { failOnStrayBytes } from '../modules/strict-text.js';

export interface ModuleOutput {
  rc: number;
  stdout: string;
  stderr: string;
}

/** A module's result from what it printed. Lines before and after the JSON are noise, as they are to Ansible. */
export function parseModuleOutput({ rc, stdout, stderr }: ModuleOutput, redact: (texts: string[]) => void): Dict {
  const lines = stdout.split('\n');
  const first = lines.findIndex((line) => line.trimStart().startsWith('{'));
  const last = lines.findLastIndex((line) => line.trimEnd().endsWith('}'));
  let problem = first < 0 ? 'No start of json char found' : 'No end of json char found';
  if (first >= 0 && last >= first) {
    try {
      const result = parseJson(lines.slice(first, last + 1).join('\n')) as Dict;
      failOnStrayBytes(result);
      redact([result.get('_ansible_new_secrets') ?? []].flat().map(String));
      return tidied(result);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      problem = error.message;
    }
  }
  const interpreter =
    /^\/bin\/sh: (?:(?:line )?1: )?(.+): (?:not found|command not found|No such file or directory)$/m.exec(stderr)?.[1];
  const msg =
    interpreter === undefined
      ? `Module result deserialization failed: ${problem}`
      : `The module interpreter '${interpreter}' was not found.`;
  return toDict({ failed: true, msg, module_stdout: stdout, module_stderr: stderr, rc });
}

function tidied(result: Dict): Dict {
  for (const key of result.keys()) if (String(key).startsWith('_ansible_')) result.delete(key);
  const results = result.get('results');
  if (results !== undefined && !Array.isArray(results)) {
    result.set('ansible_module_results', results).delete('results');
  }

  const exception = result.get('exception');
  if (exception instanceof Map) {
    if (!result.has('msg')) result.set('msg', `Task failed: Module failed: ${messageIn(exception)}`);
    result.set('exception', '(traceback unavailable)');
  }
  const warnings = result.get('warnings');
  if (Array.isArray(warnings)) result.set('warnings', warnings.map(messageIn));
  const deprecations = result.get('deprecations');
  if (Array.isArray(deprecations)) result.set('deprecations', deprecations.map(flatDeprecation));
  return result;
}

/** Since 2.19 a warning or error is an event, with a chain of causes. */
function messageIn(summary: Value): string {
  if (!(summary instanceof Map)) return String(summary);
  const messages: string[] = [];
  for (let event: Value = summary.get('event') ?? summary; event instanceof Map; ) {
    const message = String(event.get('msg') ?? '').trim();
    if (!messages.at(-1)?.endsWith(message)) messages.push(message);
    const chain: Value | undefined = event.get('chain');
    event = (chain instanceof Map && chain.get('follow') !== false && chain.get('event')) || null;
  }
  return messages
    .map((message, index) => (index < messages.length - 1 ? message.replace(/[.: ]+$/, '') : message))
    .join(': ');
}

function flatDeprecation(summary: Value): Value {
  if (!(summary instanceof Map) || !summary.has('event')) return summary;
  return toDict({
    msg: messageIn(summary),
    version: summary.get('version') ?? undefined,
    date: summary.get('date') ?? undefined,
  });
}
