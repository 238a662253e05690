/** The share of the window, at the top and at the bottom, in which text is too near a bar to read comfortably. */
const MARGIN = 0.25;

/** Centres an element, unless it is well in view already. */
export function bringIntoView(element: Element): void {
  const { top, bottom, height } = element.getBoundingClientRect();
  if (top > innerHeight * MARGIN && bottom < innerHeight * (1 - MARGIN)) return;
  const prefersStill = matchMedia('(prefers-reduced-motion: reduce)').matches;
  element.scrollIntoView({
    block: height > innerHeight / 2 ? 'start' : 'center',
    behavior: prefersStill ? 'instant' : 'smooth',
  });
}

/** Runs once the list has been measured and the router has reset the scroll. Returns a function that cancels it. */
export function afterLayout(action: () => void): () => void {
  let frame = requestAnimationFrame(() => (frame = requestAnimationFrame(action)));
  return () => cancelAnimationFrame(frame);
}
