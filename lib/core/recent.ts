/** Answers that are kept for a moment, so that many callers cause one question. A failure is not kept. */
export class Recent<Answer> {
  readonly #lifetimeMs: number;
  readonly #answers = new Map<string, Promise<Answer>>();

  constructor(lifetimeMs: number) {
    this.#lifetimeMs = lifetimeMs;
  }

  get(key: string, ask: () => Promise<Answer>): Promise<Answer> {
    const known = this.#answers.get(key);
    if (known) return known;
    const answer = ask();
    const forget = () => this.#answers.get(key) === answer && this.#answers.delete(key);
    answer.then(() => setTimeout(forget, this.#lifetimeMs).unref(), forget);
    this.#answers.set(key, answer);
    return answer;
  }

  clear(): void {
    this.#answers.clear();
  }
}
