import type { ContainerExtras, Port } from '../../../model/target.js';
import type { Cursor } from '../../../yaml/schema/cursor.js';

const PORT = /^(?:(?:(\[[\da-f:]+\]|[\d.]+):)?(\d+(?:-\d+)?)?:)?(\d+(?:-\d+)?)(?:\/(tcp|udp|sctp))?$/i;

function portsOf(at: Cursor, isPublished: boolean): Port[] {
  const wrong = (): Error =>
    at.error(`"${at.text}" is not a port.`, `Write it as ${isPublished ? '127.0.0.1:8080:' : ''}80/tcp.`);
  const [, address = '', outer = '', inner, protocol = 'tcp'] = PORT.exec(at.text) ?? [];
  if (inner === undefined || (!isPublished && at.text.includes(':'))) throw wrong();
  const range = (text: string): number[] => {
    const [first = 0, last = first] = text.split('-').map(Number);
    if (first > last || last > 65535) throw wrong();
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  };
  const [inside, outside] = [range(inner), outer === '' ? undefined : range(outer)];
  if (outside && inside.length > 1 && outside.length !== inside.length) throw wrong();
  return inside.map((port, index) => ({
    port: `${port}/${protocol.toLowerCase()}`,
    ...(isPublished && {
      published: {
        address: address.replace(/[[\]]/g, ''),
        port: outside && inside.length > 1 ? String(outside[index]) : outer,
      },
    }),
  }));
}

export function readPorts(at: Cursor): ContainerExtras {
  const listed = (key: string, isPublished: boolean): Port[] =>
    at
      .get(key)
      .items()
      .flatMap((item) => portsOf(item, isPublished));
  const ports = [...listed('exposed_ports', false), ...listed('published_ports', true)];
  return ports.length > 0 ? { ports } : {};
}
