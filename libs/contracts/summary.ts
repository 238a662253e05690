// The form of a quoted summary: a lead that says who talks about what, if one is known, a blank line, and the key points.

/** A key point may begin in mid-sentence, after a "So". A name such as "iPhone" or "d3.js" keeps its small letter. */
export function capitalised(text: string): string {
  return text.replace(
    /^\p{Ll}[\p{Ll}'’-]{0,40}(?![\p{L}\p{N}]|\.\p{L})/u,
    (word) => word.charAt(0).toUpperCase() + word.slice(1),
  );
}

export function quotedSummaryOf(lead: string | undefined, keyPoints: readonly { quote: string }[]): string | null {
  const points = keyPoints.map(({ quote }) => capitalised(quote)).join(' ');
  return [lead, points].filter(Boolean).join('\n\n') || null;
}

/** No sentence holds a line break, so a summary that was stored without a lead has no blank line. */
export function leadOf(summary: string | null): string | undefined {
  const [lead, points] = summary?.split('\n\n') ?? [];
  return points === undefined ? undefined : lead;
}
