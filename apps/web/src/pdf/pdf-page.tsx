import { LoaderCircle } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Place } from '#web/items/item-path';
import { Notice } from '#web/ui/notice';
import { drawPage, type DrawnPage, markQuote } from './draw-page.js';
import type { OpenPdf } from './use-pdf.js';

interface PdfPageProps {
  pdf: OpenPdf;
  number: number;
  width: number;
  /** Set if the address points to this page. */
  place?: Place;
  onMarked: (mark: HTMLElement) => void;
}

export function PdfPage({ pdf, number, width, place, onMarked }: PdfPageProps): ReactNode {
  const sheet = useRef<HTMLDivElement>(null);
  const [drawn, setDrawn] = useState<DrawnPage | 'failed'>();
  const [isQuoteMissing, setQuoteMissing] = useState(false);
  const page = drawn === 'failed' ? undefined : drawn;

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const draw = async (): Promise<void> => {
      const result = await drawPage(await pdf.document.getPage(number), width, signal);
      signal.throwIfAborted();
      sheet.current?.replaceChildren(result.canvas, result.text);
      setDrawn(result);
    };
    draw().catch(() => signal.aborted || setDrawn('failed'));
    return () => controller.abort();
  }, [pdf, number, width]);

  useEffect(() => {
    if (!page) return;
    const mark = markQuote(page, place?.quote);
    setQuoteMissing(place?.quote !== undefined && !mark);
    if (mark) onMarked(mark);
  }, [page, place, onMarked]);

  const shape = page ? page.canvas.height / page.canvas.width : pdf.shape;
  return (
    <section aria-label={`Page ${number}`} className="grid grid-cols-1 gap-2 pb-4">
      {drawn === 'failed' && <Notice tone="error">This page could not be drawn.</Notice>}
      {isQuoteMissing && (
        <Notice tone="warning">
          These words are on this page, but cannot be marked on it: <q className="font-source">{place?.quote}</q>
        </Notice>
      )}
      <div className="relative overflow-hidden rounded-sm bg-[#fff] ring ring-line">
        {!drawn && <LoaderCircle className="absolute top-24 left-1/2 -ml-3 size-6 animate-spin text-[#54645e]" />}
        <div ref={sheet} className="relative" style={{ width, height: Math.round(width * shape) }} />
      </div>
    </section>
  );
}
