import { spawn } from 'node:child_process';
import { Duplex } from 'node:stream';
import type { Dial, Variables } from './endpoint.js';

/** As the `docker` command does it: the user's own ssh, with its keys and settings, runs `docker system dial-stdio`. */
export function sshDialer(address: URL, env: Variables): Dial {
  const socket = decodeURIComponent(address.pathname).replace(/^\/$/, '');
  const args = [
    ...['-T', '-o', 'ConnectTimeout=30'],
    ...(address.username ? ['-l', decodeURIComponent(address.username)] : []),
    ...(address.port ? ['-p', address.port] : []),
    ...['--', address.hostname.replace(/^\[|\]$/g, ''), 'docker'],
    ...(socket ? ['--host', `'unix://${socket.replaceAll("'", `'"'"'`)}'`] : []),
    ...['system', 'dial-stdio'],
  ];
  return () => {
    // Its own session keeps the terminal's Ctrl-C from it, since removal still needs the engine.
    const ssh = spawn('ssh', args, { env, detached: true });
    let complaint = '';
    const connection = new Duplex({
      read: () => void ssh.stdout.resume(),
      write: (data, _encoding, done) => void ssh.stdin.write(data, () => done()),
      final: (done) => void ssh.stdin.end(done),
      destroy(error, done) {
        ssh.kill();
        done(error);
      },
    });
    ssh.stdin.on('error', () => {});
    ssh.stdout.on('data', (data: Buffer) => connection.push(data) || ssh.stdout.pause());
    ssh.stderr.on('data', (data: Buffer) => {
      complaint = `${complaint}${data}`.slice(-500);
    });
    ssh.on('error', () => connection.destroy(new Error('the ssh command is not installed')));
    ssh.on('close', (code) => {
      if (code) connection.destroy(new Error(complaint.trim() || `ssh ended with exit code ${code}`));
      else connection.push(null);
    });
    // An idle connection must not keep the process alive, and Node's HTTP agent expects a socket's methods.
    const handles = [ssh, ssh.stdin, ssh.stdout, ssh.stderr] as unknown as { ref(): void; unref(): void }[];
    const nothing = (): Duplex => connection;
    return Object.assign(connection, {
      ref: () => handles.map((handle) => handle.ref()),
      unref: () => handles.map((handle) => handle.unref()),
      setKeepAlive: nothing,
      setNoDelay: nothing,
      setTimeout: nothing,
    });
  };
}
