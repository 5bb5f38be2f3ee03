import { posix } from 'node:path';
import { peek } from '../../../host/state/disk/text.js';
import { digestOf } from '../../../local/seal.js';
import { toDict, toJsonObject } from '../../../python/convert.js';
import { dumpJson } from '../../../python/json/index.js';
import type { Dict } from '../../../python/values.js';
import { moduleNotices } from '../../deprecations/module-notices.js';
import type { BorrowedCall } from './borrower.js';
import type { Lender } from './lender.js';
import { type ModuleOutput, parseModuleOutput } from './module-output.js';
import { runScript, type ScriptBundle } from './script-module.js';
import { type PythonBundle, runWarm } from './warm-process.js';
import { fromWire, type Wire } from './wire.js';

type Bundle = (PythonBundle | ScriptBundle) & {
  /** The `_ansible_*` arguments that depend only on Ansible's version and configuration. */
  settings: Wire;
};

const READ_ONLY_MODULE = /(^|\.)(stat|slurp|find|file|wait_for)$/;

/** Runs real modules on targets. */
export class ModuleRunner {
  readonly #bundles = new Map<string, Promise<Bundle>>();

  constructor(private readonly lender: () => Lender) {}

  /** `name` is as the task has it, and `file` is where the lender found it. */
  async run(name: string, file: string, args: Dict, call: BorrowedCall): Promise<Dict> {
    const path = READ_ONLY_MODULE.test(name) ? undefined : (args.get('dest') ?? args.get('path'));
    const before = typeof path === 'string' ? await peek(call.host, path) : null;
    const output = await this.#execute(name, file, args, call);
    const result = parseModuleOutput(output, call.redact);
    const { deprecated } = call.controller.templar.host;
    const inCollection = file.includes('/ansible_collections/');
    for (const what of moduleNotices(output.stdout, { args: toJsonObject(args), inCollection })) deprecated?.(what);
    if (!result.has('failed') && String(result.get('rc') ?? 0) !== '0') deprecated?.({ kind: 'failure-by-rc' });
    if (typeof path === 'string' && before !== null && result.get('changed') === true) {
      const after = await peek(call.host, path);
      if (after !== null && after !== before) call.showDiff({ path, before, after });
    }
    return result;
  }

  async digest(name: string, file: string): Promise<string> {
    const bundle = await this.#bundle(name, file);
    const code = bundle.style === 'python' ? Object.entries(bundle.files).sort() : bundle;
    return digestOf(code);
  }

  #bundle(name: string, file: string): Promise<Bundle> {
    const pending = this.#bundles.get(file) ?? this.lender().call<Bundle>({ operation: 'pack_module', name, file });
    this.#bundles.set(file, pending);
    return pending;
  }

  async #execute(name: string, file: string, given: Dict, call: BorrowedCall): Promise<ModuleOutput> {
    const { settings, ...bundle } = await this.#bundle(name, file);
    const own = toDict({
      _ansible_check_mode: call.checkMode,
      _ansible_diff: call.diffMode,
      _ansible_module_name: name,
    });
    const args: Dict = new Map([...given, ...(fromWire(settings) as Dict), ...own]);

    if (bundle.style === 'python') {
      const argumentsJson = dumpJson(toDict({ ANSIBLE_MODULE_ARGS: args }));
      return runWarm(call.host, bundle, {
        interpreter: call.host.python.executable,
        argumentsJson,
        signal: call.signal,
      });
    }
    const [program, ...flags] = bundle.shebang;
    if (program === undefined) return runScript(call.host, bundle, args, []);
    const language = posix.basename(program);
    const interpreter =
      language === 'python' ? call.host.python.executable : (interpreterVariable(call, language) ?? program);
    // Ansible takes the whole line for one program's name, so `#!/usr/bin/env bash` is not found.
    return runScript(call.host, bundle, args, [[interpreter, ...flags].join(' ')]);
  }
}

function interpreterVariable({ controller: { templar } }: BorrowedCall, language: string): string | undefined {
  const raw = templar.scope.get(`ansible_${language}_interpreter`);
  const value = raw === undefined ? undefined : templar.resolve(raw);
  return typeof value === 'string' && value !== '' && !/^auto(_\w+)?$/.test(value) ? value : undefined;
}
