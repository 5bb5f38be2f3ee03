import type { PlainObject } from '../../../python/convert.js';
import { readFiles, type Survey } from './survey.js';

const DMI = '/sys/devices/virtual/dmi/id';

/** A file, what it must hold, and the technology that this shows. The first that matches names the type. */
type Sign = readonly [path: string, pattern: RegExp, technology?: string];

const CONTAINER_SIGNS: Sign[] = [
  ['/proc/1/cgroup', /\/docker(\/|-[0-9a-f]+\.scope)/, 'docker'],
  ['/proc/1/cgroup', /\/lxc\/|\/machine\.slice\/machine-lxc/, 'lxc'],
  ['/proc/1/cgroup', /\/system\.slice\/containerd\.service/, 'containerd'],
  ['/proc/1/environ', /container=lxc/, 'lxc'],
  ['/proc/1/environ', /container=podman/, 'podman'],
  ['/proc/1/environ', /(^|\0)container=[^\0]/, 'container'],
  ['/run/systemd/container', /./],
  ['/.dockerenv', /^/, 'docker'],
];

const MACHINE_SIGNS: Sign[] = [
  [`${DMI}/product_name`, /^(KVM|KVM Server|Bochs|AHV)$/, 'kvm'],
  [`${DMI}/product_name`, /^VMware/, 'VMware'],
  [`${DMI}/product_name`, /^OpenStack (Compute|Nova)$/, 'openstack'],
  [`${DMI}/bios_vendor`, /^Xen$/, 'xen'],
  [`${DMI}/bios_vendor`, /^innotek GmbH$/, 'virtualbox'],
  [`${DMI}/bios_vendor`, /^(Amazon EC2|DigitalOcean|Hetzner)$/, 'kvm'],
  [`${DMI}/sys_vendor`, /^(QEMU|Amazon EC2|DigitalOcean|Google|Scaleway|Nutanix)$/, 'kvm'],
  [`${DMI}/sys_vendor`, /^Microsoft Corporation$/, 'VirtualPC'],
  [`${DMI}/sys_vendor`, /^Parallels Software International Inc\.$/, 'parallels'],
];

const HOST_SIGNS: Sign[] = [
  ['/proc/modules', /^kvm /m, 'kvm'],
  ['/proc/modules', /^vboxdrv /m, 'virtualbox'],
];

export async function virtualizationFacts({ host }: Survey): Promise<PlainObject> {
  const paths = new Set([...CONTAINER_SIGNS, ...MACHINE_SIGNS, ...HOST_SIGNS].map(([path]) => path));
  const files = await readFiles(host, ...paths);
  const shownBy = (signs: Sign[]) =>
    signs.flatMap(([path, pattern, technology]) => {
      const text = files[path];
      return typeof text === 'string' && pattern.test(text) ? [technology ?? text] : [];
    });
  const containers = shownBy(CONTAINER_SIGNS);
  const guest = [...containers, ...(containers.length > 0 ? ['container'] : []), ...shownBy(MACHINE_SIGNS)];
  const hosted = shownBy(HOST_SIGNS);
  const hostRole = hosted.length > 0 ? 'host' : 'NA';
  return {
    virtualization_type: guest[0] ?? hosted[0] ?? 'NA',
    virtualization_role: guest.length > 0 ? 'guest' : hostRole,
    virtualization_tech_guest: [...new Set(guest)],
    virtualization_tech_host: hosted,
  };
}
