import type { ContainerExtras, Ulimit } from '../../../model/target.js';
import type { Cursor } from '../../../yaml/schema/cursor.js';

function bytesOf(at: Cursor): number {
  const [, amount, unit = ''] = /^(-1|\d+(?:\.\d+)?) ?([kmgt]?)b?$/i.exec(at.text) ?? [];
  if (amount === undefined) throw at.error(`"${at.text}" is not a size.`, 'Write it as 512M or 2G.');
  return Math.round(Number(amount) * 1024 ** ' kmgt'.indexOf(unit.toLowerCase() || ' '));
}

function cpusOf(at: Cursor): number {
  if (!(Number(at.text) >= 0)) throw at.error(`"${at.text}" is not a number of processors.`, 'Write it as 2 or 0.5.');
  return Number(at.text);
}

function ulimitOf(at: Cursor): Ulimit {
  const [, name, soft, hard = soft] = /^([a-z]+)[:=](-?\d+)(?::(-?\d+))?$/.exec(at.text) ?? [];
  if (name === undefined) throw at.error(`"${at.text}" is not a ulimit.`, 'Write it as nofile:1024:4096.');
  return { name, soft: Number(soft), hard: Number(hard) };
}

/** What the kernel allows a platform's processes. */
export function readLimits(at: Cursor): ContainerExtras {
  const [shm, memory, swap] = [at.get('shm_size'), at.get('memory'), at.get('memory_swap')];
  const [cpus, sysctls, ulimits] = [at.get('cpus'), at.get('sysctls'), at.get('ulimits').items()];
  if (sysctls.given && !sysctls.isMapping)
    throw sysctls.error('"sysctls" must be a mapping.', 'Write it as net.core.somaxconn: 1024.');
  return {
    ...(shm.text !== '' && { shmBytes: bytesOf(shm) }),
    ...(memory.text !== '' && { memoryBytes: bytesOf(memory) }),
    ...(swap.text !== '' && { memoryAndSwapBytes: bytesOf(swap) }),
    ...(cpus.text !== '' && { cpus: cpusOf(cpus) }),
    ...(ulimits.length > 0 && { ulimits: ulimits.map(ulimitOf) }),
    ...(sysctls.dict.size > 0 && { sysctls: sysctls.textsByKey() }),
  };
}
