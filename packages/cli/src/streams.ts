/** Where text goes. `process.stdout` and `process.stderr` are such. */
export interface Sink {
  /** Calls `done` when the text has been taken, or with the error that refused it. */
  write(text: string, done?: (error?: Error | null) => void): unknown;
  readonly isTTY?: boolean;
}

/** A line on the terminal that counts the seconds, once nothing has been written for a while. */
export interface Clock {
  /** Keeps it from drawing, and says whether its line is there to be erased. */
  pause(): boolean;
  resume(): void;
}

/** The standard streams of one run of the command. `process` is such. */
export interface Streams {
  readonly stdin: AsyncIterable<Uint8Array> & { readonly isTTY?: boolean };
  readonly stdout: Sink;
  readonly stderr: Sink;
  /** Called only if `stderr` is a terminal. */
  startClock?(): Promise<Clock>;
}
