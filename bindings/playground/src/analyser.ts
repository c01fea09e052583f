// The page's side of the worker. It answers one request at a time, and then the latest.

import type { Analysis, Task } from "./analysis.js";
import type { State } from "./state.js";

/** A worker that stays this long on a state whose answer is of no more use is replaced. */
const PATIENCE_MS = 3000;

export class Analyser<
  Request extends { readonly state: State; readonly question?: Task["question"] },
> {
  #worker?: Worker;
  #isReady = false;
  #latest?: Request;
  #running?: Request;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly onAnalysis: (analysis: Analysis, request: Request) => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  request(request: Request): void {
    this.#latest = request;
    this.#advance();
  }

  #advance(): void {
    this.#worker ??= this.#start();
    if (!this.#latest) return;
    if (this.#running) {
      if (isOfUse(this.#running.state, this.#latest.state)) return;
      this.#timer ??= setTimeout(() => {
        this.#stop();
        this.#advance();
      }, PATIENCE_MS);
    } else if (this.#isReady) {
      this.#running = this.#latest;
      this.#worker.postMessage({ ...this.#running.state, question: this.#running.question });
    }
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Analysis | null>) => {
      const answered = this.#running;
      this.#becomeIdle(true);
      if (answered !== this.#latest) this.#advance();
      if (data && answered) this.onAnalysis(data, answered);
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

/** An answer about a text that has only been edited a little can still be shown. */
function isOfUse(asked: State, latest: State): boolean {
  const isSameLanguage = asked.language === latest.language && asked.grammar === latest.grammar;
  return isSameLanguage && asked.text.length < 2 * latest.text.length;
}
