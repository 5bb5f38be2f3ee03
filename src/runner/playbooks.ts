import type { Inventory, Playbook } from '../executor/executor.js';
import type { Host } from '../host/host.js';
import type { Raw, RawDict, Value } from '../python/values.js';
import type { PhasePlays, Scenario, Target } from '../scenario/scenario.js';

type Subject = { scenario: Scenario; target: Target };

function scenarioVars({ scenario, target }: Subject): RawDict {
  return new Map([...scenario.vars, ...target.vars]);
}

/** Play variables would hide those of a host or group, so a name that one of them sets is left to the inventory. */
export function playVars(subject: Subject): RawDict {
  const narrower = [...subject.scenario.hosts, ...subject.scenario.groups.values()];
  const hasUsers = subject.scenario.hosts.some(({ user }) => user !== undefined);
  const isNarrower = (name: Value): boolean =>
    (hasUsers && name === 'ansible_user') || narrower.some(({ vars }) => vars.has(name));
  return new Map([...scenarioVars(subject)].filter(([name]) => !isNarrower(name)));
}

function onePlay(subject: Subject, body: [string, Raw][], gatherFacts: boolean): Playbook {
  const { scenario } = subject;
  const become: [string, Raw][] = scenario.become ? [['become', true]] : [];
  const play: RawDict = new Map<string, Raw>([
    ['hosts', 'all'],
    ['gather_facts', gatherFacts],
    ...become,
    ['vars', playVars(subject)],
    ...body,
  ]);
  return { plays: [play], dir: scenario.dir };
}

export function convergePlaybook(subject: Subject): Playbook {
  const { playbook, role, gatherFacts } = subject.scenario;
  if (playbook !== undefined) return { file: playbook };
  return onePlay(subject, [['roles', role === undefined ? [] : [role]]], gatherFacts);
}

/** Tasks around the role always have facts, whatever the role is given. */
export function phasePlaybook(subject: Subject, step: PhasePlays): Playbook {
  return 'tasks' in step ? onePlay(subject, [['tasks', step.tasks]], true) : step;
}

/** From the widest to the narrowest: scenario, target, group, host. */
export function hostVars(subject: Subject, name: string): RawDict {
  const { groups, hosts } = subject.scenario;
  const host = hosts.find((each) => each.name === name);
  const setByGroup = (variable: unknown): boolean =>
    [...groups.values()].some(({ vars }) => vars.has(variable as string));
  const shared = [...scenarioVars(subject)].filter(([variable]) => !setByGroup(variable));
  const user: [string, Raw][] = host?.user === undefined ? [] : [['ansible_user', host.user]];
  return new Map([...shared, ...user, ...(host?.vars ?? [])]);
}

/** As `ansible-playbook --user`. A host's own `user` is its `ansible_user`. */
export function remoteUserOf({ scenario, target }: Subject): string | undefined {
  return target.user ?? scenario.user;
}

export function inventoryGroups(subject: Subject): Inventory['groups'] {
  const all = subject.scenario.groups.get('all');
  // On `all` too, where plays on localhost and hosts added later find them.
  const vars = new Map([...scenarioVars(subject), ...(all?.vars ?? [])]);
  return new Map([...subject.scenario.groups, ['all', { vars, children: all?.children ?? [] }]]);
}

export function inventoryOf(subject: Subject, hostOf: (name: string) => Host): Inventory {
  return {
    hosts: [
      ...subject.scenario.hosts.map(({ name, groups }) => ({
        name,
        groups,
        vars: hostVars(subject, name),
        host: hostOf(name),
      })),
      ...(subject.scenario.dataHosts ?? []),
    ],
    groups: inventoryGroups(subject),
    varsDirs: subject.scenario.varsDirs,
  };
}
