import type { Host } from '../../host.js';

const SCRIPT = 'src/host/state/live/describe.py';
const NEXT_BOOT = 'src/host/state/live/next_boot.py';

/** What a running container holds that an image of it does not. */
export interface LiveState {
  /** Each names one thing, such as a unit, a port or a mount. What follows a tab is not for showing. */
  lines: string[];
  /** Its own, its networks' and its gateways'. */
  addresses: string[];
  /** The services that are not inactive, with times on the host's monotonic clock. */
  units: Record<string, { startedAt: number; changedAt: number }>;
  /** Running services whose settings have changed since they read them. */
  unread: string[];
}

/** `hasKernel` adds sysctls, routes and firewall rules. */
export function readLiveState(host: Host, hasKernel: boolean): Promise<LiveState> {
  return host.call(SCRIPT, 'describe', { has_kernel: hasKernel });
}

/** Rewrites a text about the hosts of `saved` for those of `now`, which the engine may have given other addresses. */
export function withNewAddresses(saved: string[], now: string[]): (text: string) => string {
  const moved = new Map(saved.map((old, at) => [old, now[at] ?? old] as const).filter(([old, fresh]) => old !== fresh));
  if (moved.size === 0) return (text) => text;
  const any = [...moved.keys()].map((address) => address.replaceAll('.', '\\.')).join('|');
  const pattern = new RegExp(`(?<![\\d.])(${any})(?![\\da-f])`, 'g');
  return (text) => text.replace(pattern, (old) => moved.get(old) ?? old);
}

/** In words, the first way in which a restored host differs from the saved one. */
export function firstDifference(saved: string[], restored: string[]): string | undefined {
  const [had, has] = [new Set(saved), new Set(restored)];
  const lacking = saved.find((line) => !has.has(line));
  // A boot leaves files in /run that installing does not.
  const gained = restored.find((line) => !had.has(line) && !line.startsWith('the file /run/'));
  const [line, verb] = lacking === undefined ? [gained, 'gained'] : [lacking, 'lacked'];
  return line && `${verb} ${line.split('\t')[0]}`;
}

/** Runs `save` while the disk holds a copy of /tmp, and keeps stopped services from starting at the next boot. */
export async function whileArrangedForBoot(host: Host, save: () => Promise<void>): Promise<void> {
  try {
    await host.call(NEXT_BOOT, 'arrange');
    await save();
  } finally {
    await host.call(NEXT_BOOT, 'undo', { has_booted: false });
  }
}

/** For a container that has just booted from such a disk. */
export function finishArrangedBoot(host: Host): Promise<void> {
  return host.call(NEXT_BOOT, 'undo', { has_booted: true });
}
