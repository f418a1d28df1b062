/** Lets a temperature fall from its first value to its last, by the same factor for each share of a run's effort. */
export class Cooling {
  /** From 0 to 1, as of the last call of `over`. */
  progress = 0.5;
  private first = 0.5;
  private spent = 0;

  constructor(private readonly last: number) {}

  begin(first: number): void {
    this.first = first;
    this.spent = 0;
  }

  /** The temperature halfway through the next `effort`, where the run has `left` to go. */
  over(effort: number, left: number): number {
    this.progress = (this.spent + effort / 2) / (this.spent + Math.max(left, effort));
    this.spent += effort;
    return this.first * (this.last / this.first) ** this.progress;
  }
}
