/** A running program that is to become an agent: an exec in a container, a local process, or sudo under an agent. */
export interface Transport {
  write(data: Buffer): void;
  /** Closes its stdin, at which an agent exits. */
  end(): void;
  destroy(): void;
}

interface TransportListener {
  stdout(data: Buffer): void;
  stderr(text: string): void;
  /** Its output has ended. */
  closed(): void;
}

export interface Loss {
  /** Whether the agent had begun to serve. */
  started: boolean;
  /** The end of what it printed outside the protocol. */
  output: string;
  /** Set when the harness gave up on it. */
  fault?: string | undefined;
}

export interface Launcher {
  open(listener: TransportListener): Promise<Transport>;
  /** The error for all requests, once the agent is gone. */
  explain(loss: Loss): Promise<Error>;
}
