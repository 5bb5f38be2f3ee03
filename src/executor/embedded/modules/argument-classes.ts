/**
 * Every argument of a native module or control action is in one class. One that the module declares is honoured, and a
 * recorded case shows it. The tables here hold the others, by module. `NAME=VALUE` is one choice of an argument.
 */

/** Those that send the task to the real module. */
export const BORROWED_ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  get_url: ['use_gssapi'],
  reboot: ['boot_time_command', 'reboot_command', 'search_paths'],
  script: ['decrypt'],
  sysvinit: ['daemonize', 'runlevels'],
  uri: ['body_format=form-multipart', 'unix_socket', 'use_gssapi'],
  wait_for: ['active_connection_states', 'exclude_hosts', 'state=drained'],
};

/** Those that the action reads from all that it is given, without declaring them. They need a recorded case too. */
export const UNDECLARED_ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  add_host: ['name', 'host', 'hostname', 'groups', 'group', 'groupname'],
};
