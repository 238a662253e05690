const OPEN = '<think>';
const CLOSE = '</think>';

/**
 * Removes the `<think>` block with which some models open a reply, wherever the chunks divide it. The same tag later
 * in a reply is left alone, as it may be quoted from a source.
 */
export class ThinkFilter {
  sawReasoning = false;
  private state: 'opening' | 'thinking' | 'replying' = 'opening';
  private held = '';

  /** The part of the reply that can now be shown. */
  push(chunk: string): string {
    if (this.state === 'replying') return chunk;
    const text = this.held + chunk;
    this.held = '';
    return this.state === 'opening' ? this.open(text.trimStart()) : this.think(text);
  }

  /** What was held back in case it began a tag. */
  end(): string {
    return this.state === 'opening' ? this.held : '';
  }

  private open(text: string): string {
    if (text.startsWith(OPEN)) {
      this.state = 'thinking';
      this.sawReasoning = true;
      return this.push(text.slice(OPEN.length));
    }
    if (OPEN.startsWith(text)) {
      this.held = text;
      return '';
    }
    this.state = 'replying';
    return text;
  }

  private think(text: string): string {
    const close = text.indexOf(CLOSE);
    if (close < 0) {
      this.held = text.slice(-CLOSE.length);
      return '';
    }
    this.state = 'opening';
    return this.push(text.slice(close + CLOSE.length));
  }
}
