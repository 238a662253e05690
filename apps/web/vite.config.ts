import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import tailwind from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

const here = import.meta.dirname;
const outDir = join(here, '../../dist/web');
const server = `http://127.0.0.1:${process.env.PORT ?? 3000}`;

/** Compresses once, here, so that the server only has to pick a file. */
function precompress(): Plugin {
  // The two highest qualities take many times as long, and this runs at a checkout's first start.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
  return {
    name: 'precompress',
    writeBundle() {
      const names = readdirSync(join(outDir, 'assets')).filter((name) => /\.(m?js|css)$/.test(name));
      for (const name of names) {
        const path = join(outDir, 'assets', name);
        const content = readFileSync(path);
        writeFileSync(`${path}.br`, brotliCompressSync(content, { params }));
        writeFileSync(`${path}.gz`, gzipSync(content, { level: 9 }));
      }
    },
  };
}

export default defineConfig({
  root: here,
  plugins: [react(), tailwind(), precompress()],
  resolve: { alias: { '#libs': join(here, '../../libs'), '#web': join(here, 'src') } },
  build: {
    outDir,
    emptyOutDir: true,
    // The first versions with light-dark(), on which the colours rest.
    target: ['chrome123', 'firefox128', 'safari17.5'],
    // The content security policy allows no font in a data: address.
    assetsInlineLimit: 0,
    license: { fileName: 'licenses.txt' },
    reportCompressedSize: false,
    // The budget is on what is sent, and a browser test holds the app to it.
    chunkSizeWarningLimit: 1000,
  },
  server: { proxy: Object.fromEntries(['/api/', '/health', '/pdfjs/'].map((path) => [path, { target: server }])) },
});
