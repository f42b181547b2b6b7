/** In milliseconds. It may depend on how long the answer took. */
type Lifetime = number | ((tookMs: number) => number);

/** Answers that are kept for a moment, so that many callers cause one question. A failure is not kept. */
export class Recent<Answer> {
  readonly #lifetimeOf: (tookMs: number) => number;
  readonly #answers = new Map<string, Promise<Answer>>();

  constructor(lifetime: Lifetime) {
    this.#lifetimeOf = typeof lifetime === "number" ? () => lifetime : lifetime;
  }

  get(key: string, ask: () => Promise<Answer>): Promise<Answer> {
    const known = this.#answers.get(key);
    if (known) return known;

    const start = performance.now();
    const answer = ask();
    const forget = () => this.#answers.get(key) === answer && this.#answers.delete(key);
    const forgetLater = () => setTimeout(forget, this.#lifetimeOf(performance.now() - start)).unref();
    answer.then(forgetLater, forget);
    this.#answers.set(key, answer);
    return answer;
  }

  clear(): void {
    this.#answers.clear();
  }
}
