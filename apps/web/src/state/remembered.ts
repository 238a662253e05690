/** A value kept in this browser. Where storage is blocked or full, it is simply forgotten. */
export class Remembered<Value> {
  private readonly key: string;

  constructor(
    name: string,
    private readonly initial: Value,
    private readonly storage: 'localStorage' | 'sessionStorage' = 'localStorage',
  ) {
    this.key = `earmark.${name}`;
  }

  read(): Value {
    try {
      return (JSON.parse(window[this.storage].getItem(this.key) ?? 'null') as Value | null) ?? this.initial;
    } catch {
      return this.initial;
    }
  }

  write(value: Value): void {
    try {
      window[this.storage].setItem(this.key, JSON.stringify(value));
    } catch {
      // The app works without it.
    }
  }
}
