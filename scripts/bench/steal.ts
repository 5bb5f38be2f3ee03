import { existsSync, readFileSync } from 'node:fs';

function ticks(): { used: number; stolen: number } {
  const total = existsSync('/proc/stat') ? readFileSync('/proc/stat', 'utf8').split('\n', 1)[0] : '';
  const [user = 0, nice = 0, system = 0, , , irq = 0, softIrq = 0, stolen = 0] =
    total?.match(/\d+/g)?.map(Number) ?? [];
  return { used: user + nice + system + irq + softIrq, stolen };
}

/** The function returned gives the share of the processor time wanted since now that a hypervisor withheld. */
export function watchSteal(): () => number {
  const before = ticks();
  return () => {
    const after = ticks();
    const stolen = after.stolen - before.stolen;
    return stolen === 0 ? 0 : stolen / (stolen + after.used - before.used);
  };
}
