const REUSE_FACTOR = 3;
const LONGEST_REUSE_MS = 10_000;

/**
 * Those who ask the same at the same time get one answer. It then serves for a few times as long as it took, so a
 * quick one is always fresh, and slow ones cannot keep a server busy however many ask.
 */
export class SharedAnswers<Answer> {
  readonly #answers = new Map<string, Promise<Answer>>();

  get(question: string, ask: () => Promise<Answer>): Promise<Answer> {
    const known = this.#answers.get(question);
    if (known) return known;

    const start = performance.now();
    const answer = ask();
    const forget = () => this.#answers.delete(question);
    const forgetSoon = () => {
      const reuseMs = Math.min(REUSE_FACTOR * (performance.now() - start), LONGEST_REUSE_MS);
      setTimeout(forget, reuseMs).unref();
    };
    this.#answers.set(question, answer);
    answer.then(forgetSoon, forget);
    return answer;
  }
}
