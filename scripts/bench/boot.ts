import { atMost, median, type Section, spread } from './figures.js';
import { roleWith, timedTest } from './processes.js';

const ROUNDS = 9;

export const boot: Section = async () => {
  const role = roleWith(
    {
      'tasks/main.yml':
        '- command: systemctl is-system-running\n  failed_when: must_run and state.stdout != "running"\n  register: state\n',
    },
    "init: systemd\ngather_facts: false\nexpect: { idempotent: false }\nvars: { must_run: \"{{ lookup('env', 'MUST_RUN') != '' }}\" }",
  );
  const secondsToFirstTask = async (flag: string, env: Record<string, string>): Promise<number> => {
    const [job] = (await timedTest(role, [flag], env)).report.results;
    return (Number(job?.runs[0]?.tasks[0]?.startedAt) - Number(job?.startedAt)) / 1000;
  };
  const [plain, machine]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round += 1) {
    plain.push(await secondsToFirstTask('--no-machine', {}));
    machine.push(await secondsToFirstTask('--machine', { MUST_RUN: '1' }));
  }
  return [
    { measure: 'Booting systemd in a plain container', value: spread(plain, 's') },
    { measure: 'Booting a machine', value: spread(machine, 's') },
    atMost('A machine against a plain container', median(machine) / median(plain), 1.2, 'times'),
  ];
};
