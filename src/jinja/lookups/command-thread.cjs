// Runs the commands of blocking-command.ts, in a thread that is awake while the main one waits.
const { spawn } = require('node:child_process');
const { constants } = require('node:os');
const { workerData } = require('node:worker_threads');

/** @type {{ port: import('node:worker_threads').MessagePort, answered: Int32Array }} */
const { port, answered } = workerData;

/**
 * Node tells only the main thread of signals, but its handle for them works in any. The main thread still hears them.
 * Should that handle go, a signal waits for the command.
 * @param {NodeJS.Signals[]} names
 * @param {(name: string) => void} heard
 * @returns {{ close(): void }[]}
 */
function watchSignals(names, heard) {
  try {
    process.noDeprecation = true;
    const { Signal } = process.binding('signal_wrap');
    return names.map((name) => {
      const handle = new Signal();
      handle.onsignal = () => heard(name);
      handle.start(constants.signals[name]);
      return handle;
    });
  } catch {
    return [];
  }
}

/**
 * @param {import('./blocking-command.js').Command & { signals: NodeJS.Signals[] }} command
 * @returns {Promise<import('./blocking-command.js').Outcome>}
 */
function run({ line, cwd, env, mostBytes, timeoutMs, signals }) {
  return new Promise((resolve) => {
    const watchers = watchSignals(signals, (signal) => stop({ ended: 'interrupted', signal }));
    // Only now, so that no signal that follows the command's start is missed.
    const child = spawn('/bin/sh', ['-c', line], { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const timer = setTimeout(() => stop({ ended: 'late' }), timeoutMs);
    const finish = (outcome) => {
      clearTimeout(timer);
      for (const watcher of watchers.splice(0)) watcher.close();
      resolve(outcome);
    };
    const stop = (outcome) => {
      try {
        process.kill(-child.pid, 'SIGKILL');
      } catch {
        // Only a daemon that left the group still holds the output.
      }
      child.stdout.destroy();
      child.stderr.destroy();
      finish(outcome);
    };
    let size = 0;
    const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
      const pieces = [];
      stream?.on('data', (piece) => {
        pieces.push(piece);
        size += piece.length;
        if (size > mostBytes) stop({ ended: 'overflowing' });
      });
      return pieces;
    });
    child.on('error', ({ message }) => finish({ ended: 'unstarted', message }));
    child.on('close', (code, signal) => {
      finish({ ended: 'by itself', status: code ?? signal, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr) });
    });
  });
}

port.on('message', async (command) => {
  port.postMessage(await run(command).catch(({ message }) => ({ ended: 'unstarted', message })));
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
