import { EXIT_CODES, InterruptedError } from '../model/errors.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Ctrl-C reaches us twice under npm: from the terminal, and passed on. That is not the user insisting. */
const ECHO_MS = 1000;

/** Aborts at the first signal, so that containers are removed and results reported. A later one exits at once. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const name of SIGNALS) {
    process.on(name, () => {
      first ??= Date.now();
      if (Date.now() - first > ECHO_MS) process.exit(EXIT_CODES.interrupted);
      controller.abort(new InterruptedError(`Interrupted by ${name}.`));
    });
  }
  return controller.signal;
}
