import type { Host } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { isBootedWithSystemd } from '../../../facts/managers.js';
import { wordsOf } from '../../../facts/survey.js';
import { defineModule } from '../../define.js';
import { ENGLISH } from '../programs.js';

type Service = { name: string; state: string; status?: string; source: string };

async function initScripts(host: Host): Promise<Service[]> {
  const service = await host.which('service');
  if (!service) return [];
  const { stdout, stderr } = await host.run([service, '--status-all'], { env: ENGLISH });
  return Array.from(`${stdout}${stderr}`.matchAll(/^\s*\[ ([+-]) \]\s+(.+)$/gm), ([, sign, name = '']) => {
    return { name, state: sign === '+' ? 'running' : 'stopped', source: 'sysv' };
  });
}

async function units(host: Host): Promise<Service[]> {
  if (!(await isBootedWithSystemd(host))) return [];
  const systemctl = async (...words: string[]) => (await host.run(['systemctl', ...words], { env: ENGLISH })).stdout;
  const list = async (verb: string) => {
    const rows = (await systemctl(verb, '--no-pager', '--type', 'service', '--all', '--plain'))
      .split('\n')
      .map(wordsOf);
    return rows.filter(([name]) => name?.includes('.service'));
  };
  const [loaded, files] = await Promise.all([list('list-units'), list('list-unit-files')]);
  const found = new Map<string, Service>();
  for (const [name = '', load = '', active = '', sub] of loaded) {
    const status = ['not-found', 'masked', 'failed'].find((bad) => [load, active, sub].includes(bad)) ?? active;
    found.set(name, { name, state: sub === 'running' ? 'running' : 'stopped', status, source: 'systemd' });
  }
  const unloaded = files.map(([name = '']) => name).filter((name) => !found.has(name) && !name.endsWith('@.service'));
  const shown = unloaded.length > 0 ? await systemctl('show', '--property=ActiveState', '--', ...unloaded) : '';
  const states = Array.from(shown.matchAll(/^ActiveState=(.*)/gm), ([, state]) => state);
  for (const [name = '', status] of files) {
    const known = found.get(name) ?? { name, state: states[unloaded.indexOf(name)] ?? 'unknown', source: 'systemd' };
    if (!['not-found', 'masked', 'failed'].includes(known.status ?? '')) found.set(name, { ...known, status });
  }
  return [...found.values()];
}

export const serviceFacts = defineModule({
  args: {},
  differences: ['The real module is borrowed where there is chkconfig, Upstart or OpenRC.'],
  async run({ host }) {
    for (const program of ['chkconfig', 'initctl', 'rc-status']) {
      if (await host.which(program))
        throw new UnsupportedError(`service_facts does not read the services of ${program}`);
    }
    const services = (await Promise.all([initScripts(host), units(host)])).flat();
    if (services.length > 0)
      return { ansible_facts: { services: Object.fromEntries(services.map((it) => [it.name, it])) } };
    return {
      skipped: true,
      msg: 'Failed to find any services. This can be due to privileges or some other configuration issue.',
    };
  },
});
