import { flag, matcher } from '../fields.js';
import { type Kind, PROBES } from '../kind.js';

export const ports: Kind = {
  kind: 'port',
  description: 'Listening ports: 80 for TCP, 53/udp for UDP.',
  presence: 'listening',
  subject: {
    pattern: /^([1-9]\d{0,3}|[1-5]\d{4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5])(\/(tcp|udp))?$/,
    what: 'a port from 1 to 65535, such as 80 or 53/udp',
  },
  fields: {
    listening: flag('Whether anything listens on it.'),
    address: matcher('An address that it is bound to, such as 127.0.0.1, 0.0.0.0 or "::".'),
  },
  async observe({ subject, host }) {
    const [port, protocol = 'tcp'] = subject.split('/');
    const address = await host.call<string[]>(PROBES, 'listening_addresses', { port: Number(port), protocol });
    return address.length > 0 ? { values: { address } } : { absent: 'not listening' };
  },
};
