// The page's side of the worker. Only the latest state matters, so others are dropped.

import type { Analysis } from "./analysis.js";
import type { State } from "./state.js";

/** A worker that stays this long on a state that is out of date is replaced. */
const PATIENCE_MS = 3000;

export class Analyser {
  #worker?: Worker;
  #isReady = false;
  #latest?: State;
  #running?: State;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly onAnalysis: (analysis: Analysis) => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  request(state: State): void {
    this.#latest = state;
    this.#advance();
  }

  #advance(): void {
    this.#worker ??= this.#start();
    if (this.#running) {
      this.#timer ??= setTimeout(() => {
        this.#stop();
        this.#advance();
      }, PATIENCE_MS);
    } else if (this.#isReady) {
      this.#running = this.#latest;
      this.#worker.postMessage(this.#running);
    }
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Analysis | null>) => {
      const isCurrent = this.#running === this.#latest;
      this.#becomeIdle(true);
      if (data && isCurrent) this.onAnalysis(data);
      else this.#advance();
    };
    worker.onerror = ({ message }) => {
      this.#stop();
      this.onFailure(message ?? "it could not be loaded");
    };
    return worker;
  }

  #stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#becomeIdle(false);
  }

  #becomeIdle(isReady: boolean): void {
    clearTimeout(this.#timer);
    this.#timer = this.#running = undefined;
    this.#isReady = isReady;
  }
}
