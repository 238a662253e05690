import { getDocument, GlobalWorkerOptions, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { useEffect, useState } from 'react';
import { apiUrl } from '#web/api/client';
import { connection } from '#web/api/connection';

GlobalWorkerOptions.workerSrc = new URL('pdfjs-dist/legacy/build/pdf.worker.min.mjs', import.meta.url).href;

const OPTIONS = {
  cMapUrl: '/pdfjs/cmaps/',
  standardFontDataUrl: '/pdfjs/standard_fonts/',
  wasmUrl: '/pdfjs/wasm/',
  // The content security policy allows neither, and PDF.js has plain JavaScript to use in their place.
  isEvalSupported: false,
  useWasm: false,
};

export interface OpenPdf {
  document: PDFDocumentProxy;
  /** The first page's height over its width, which stands for the others until they are read. */
  shape: number;
}

interface PdfQuery {
  data: OpenPdf | undefined;
  error: Error | null;
  refetch: () => Promise<void>;
}

/** Not in the query cache: an open document holds a worker, which has to end with the page. */
export function usePdf(itemId: string): PdfQuery {
  const [result, setResult] = useState<OpenPdf | Error>();
  const [attempt, setAttempt] = useState(0);
  const error = result instanceof Error ? result : null;

  useEffect(() => {
    const task = getDocument({ url: apiUrl('GET /items/:id/media', { params: { id: itemId } }), ...OPTIONS });
    void task.promise
      .then(async (document) => {
        const { width, height } = (await document.getPage(1)).getViewport({ scale: 1 });
        return { document, shape: height / width };
      })
      .catch((cause: unknown) => new Error('The PDF could not be opened.', { cause }))
      .then((opened) => task.destroyed || setResult(opened));
    return () => {
      setResult(undefined);
      void task.destroy();
    };
  }, [itemId, attempt]);

  useEffect(() => (error ? connection.subscribe(() => setAttempt((count) => count + 1)) : undefined), [error]);

  return { data: result instanceof Error ? undefined : result, error, refetch: async () => setAttempt(attempt + 1) };
}
