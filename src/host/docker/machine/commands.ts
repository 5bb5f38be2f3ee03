import { EnvironmentError } from '../../../model/errors.js';
import { inTargetPython, scriptSource } from '../../agent/bootstrap.js';

const FOLDER = 'src/host/docker/machine/python';
/** Each after those that it imports. The last has the `main`. */
const SUPERVISOR =
  'kernel events notes confine cgroups clock sysctls guards interfaces resolver first_process supervisor';
const ENTER = 'kernel notes confine enter';

/** Printed by the supervisor when the engine's kernel or settings allow no machine. */
export const NO_MACHINE_MARK = 'rolecall: no machine: ';
export class NoMachineError extends EnvironmentError {
  override name = 'EnvironmentError';
}

/** Printed when a command in a machine ends during a reboot. */
export const REBOOTING_MARK = 'rolecall: rebooting';

/** The modules travel as arguments, so that the machine's disk holds nothing of ours. */
const LOADER = `import sys
rest = sys.argv[1:]
while rest[0] != "--":
    name, source, *rest = rest
    module = sys.modules[name] = type(sys)(name)
    try:
        exec(compile(source, name, "exec"), vars(module))
    except ImportError as error:
        sys.exit("${NO_MACHINE_MARK}the image's Python lacks the module %s" % error.name)
module.main(rest[1:])`;

function program(modules: string, args: string[]): string[] {
  const sources = modules.split(' ').flatMap((name) => [name, scriptSource(`${FOLDER}/${name}.py`)]);
  return inTargetPython(['-I', '-S', '-B', '-c', LOADER, ...sources, '--', ...args]);
}

export interface MachineBoot {
  cgroupVersion: 1 | 2;
  /** Its process 1 and who runs that. Default: systemd. */
  first?: { command: string[]; user: string | undefined } | undefined;
  tmpfs: string[];
  /** The engine sets these two in the namespaces that the machine leaves. */
  sysctls?: Record<string, string> | undefined;
  shmBytes?: number | undefined;
}

/** The container's own process 1, which boots the machine and stays outside it. */
export function supervisorCommand({ cgroupVersion, first, tmpfs, sysctls = {}, shmBytes }: MachineBoot): string[] {
  return program(SUPERVISOR, [
    `cgroups=${cgroupVersion}`,
    ...(first?.command.map((word) => `command=${word}`) ?? ['systemd=']),
    ...(first?.user ? [`user=${first.user}`] : []),
    ...tmpfs.map((folder) => `tmpfs=${folder}`),
    ...Object.entries(sysctls).map(([name, value]) => `sysctl=${name}=${value}`),
    ...(shmBytes ? [`shm=size=${shmBytes}`] : []),
  ]);
}

/** An exec starts outside the machine, and this takes it in. */
export function inMachine(command: string[]): string[] {
  return program(ENTER, command);
}

/** Told from the arguments of a container's first process. */
export function bootedMachine(args: string[]): boolean {
  return args.includes('supervisor') && args.some((argument) => argument.includes(NO_MACHINE_MARK));
}

/** Only the supervisor keeps these. Nothing in the machine has them outside its own namespaces. */
export const SUPERVISOR_CAPABILITIES = ['SYS_ADMIN', 'NET_ADMIN', 'SYS_PTRACE'];
