import type { Notice } from '../../../model/deprecations.js';
import { UnsupportedError } from '../../../model/errors.js';
import { toDict } from '../../../python/convert.js';
import { TemplateError } from '../../../python/errors.js';
import type { Dict } from '../../../python/values.js';
import { type ConnectionRequest, serveConnection } from '../../ansible/connection.js';
import { ActionFailure, ActionSkip } from '../modules/define.js';
import type { BorrowedCall, BorrowedModule } from './borrower.js';
import type { Lender } from './lender.js';
import { ModuleRunner } from './module-runner.js';
import { fromWire, toWire, type Wire } from './wire.js';

interface Found {
  /** After redirects. */
  name: string;
  file: string | null;
  /** The action plugin that Ansible would run in the module's place. */
  action: string | null;
}

type Question = ConnectionRequest | { operation: 'module'; name: string; file: string; args: Wire };

/** Ansible's own action plugins that need nothing but their arguments, the role's files and a connection. */
const BORROWED_ACTION =
  /^ansible\.builtin\.(assemble|command|copy|dnf|fetch|package|script|service|shell|unarchive|uri|yum)$/;

export type ModuleFinder = (name: string, collections: readonly string[]) => Promise<BorrowedModule | undefined>;

export type GroupFinder = (name: string, collections: readonly string[]) => Promise<string[] | undefined>;

export function groupFinder(lender: () => Lender): GroupFinder {
  const known = new Map<string, Promise<string[] | null>>();
  return async (name, collections) => {
    const key = [name, ...collections].join(' ');
    const members = known.get(key) ?? lender().call<string[] | null>({ operation: 'find_group', name, collections });
    known.set(key, members);
    return (await members) ?? undefined;
  };
}

/** A skip or failure that the action raised ends the task at once, as a native one does. */
function unlessRaised(result: Dict): Dict {
  const Ending = result.get('skipped') ? ActionSkip : result.get('failed') ? ActionFailure : undefined;
  if (!result.delete('rolecall_raised') || !Ending) return result;
  throw new Ending(String(result.get('msg')), Object.fromEntries(result));
}

export function borrowModules(lender: () => Lender): ModuleFinder {
  const runner = new ModuleRunner(lender);
  const known = new Map<string, Promise<BorrowedModule | undefined>>();

  async function runAction(action: string, name: string, call: BorrowedCall): Promise<Dict> {
    const { templar, facts, inventoryHostname, baseDir } = call.controller;
    const managers = toDict({ pkg_mgr: facts.get('pkg_mgr'), service_mgr: facts.get('service_mgr') });
    const request = {
      operation: 'run_action',
      action,
      name,
      args: toWire(call.given),
      check_mode: call.checkMode,
      diff: call.diffMode,
      search_path: templar.host.searchPath ?? [baseDir],
      base_dir: baseDir,
      variables: toWire(toDict({ inventory_hostname: inventoryHostname, ansible_facts: managers })),
    };
    const result = await lender().call<Wire, Question>(request, async (question) => {
      if (question.operation !== 'module') return serveConnection(question, call.host);
      return toWire(await runner.run(question.name, question.file, fromWire(question.args) as Dict, call));
    });
    call.signal.throwIfAborted();
    const answer = fromWire(result) as Dict;
    // Ansible loses the `pkg_mgr` that dnf gathered when the same task also has to report where Python is.
    const gathered = answer.get('ansible_facts');
    const foundDnf = gathered instanceof Map && /^dnf5?$/.test(String(gathered.get('pkg_mgr')));
    if (foundDnf && call.controller.discoversPython) answer.delete('ansible_facts');
    return unlessRaised(answer);
  }

  async function run(name: string, { action, file }: Found, call: BorrowedCall): Promise<Dict> {
    try {
      if (action === null && file !== null) return await runner.run(name, file, call.given, call);
      if (action !== null && BORROWED_ACTION.test(action)) return await runAction(action, name, call);
    } catch (error) {
      // What Ansible's own code raises, such as a missing module_utils file, fails the task there too.
      if (error instanceof TemplateError) throw new ActionFailure(error.message);
      throw error;
    }
    throw new UnsupportedError(`"${name}" is the action plugin ${action}, which runs only inside Ansible.`, {
      fix: 'Run with --engine ansible.',
    });
  }

  async function find(name: string, collections: readonly string[]): Promise<BorrowedModule | undefined> {
    const notices: Notice[] = [];
    const request = { operation: 'find_module', name, collections };
    const found = await lender().call<Found | null>(request, undefined, (notice) => notices.push(notice));
    if (!found) return undefined;
    const digest = async (): Promise<string> => (found.file === null ? '' : runner.digest(name, found.file));
    return { name: found.name, notices, digest, run: (call) => run(name, found, call) };
  }

  return (name, collections) => {
    const key = [name, ...collections].join(' ');
    const module = known.get(key) ?? find(name, collections);
    known.set(key, module);
    return module;
  };
}
