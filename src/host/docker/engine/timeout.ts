const DEFAULT_SECONDS = 60;

/** How long an engine or an agent may stay silent before it counts as lost. */
export function engineTimeoutSeconds(): number {
  const seconds = Number(process.env.ROLECALL_ENGINE_TIMEOUT);
  return seconds > 0 ? seconds : DEFAULT_SECONDS;
}
