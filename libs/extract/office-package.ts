import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { ParentNode } from 'domhandler';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { ItemFailure } from '../contracts/item-failure.js';
import { cleanText } from '../text/clean.js';
import { decodeText } from '../text/decode.js';
import { inMegabytes } from '../units/bytes.js';
import { declaredEncoding } from './html/declared-encoding.js';
import { firstNamed, parseXml, textOf } from './html/tree.js';
import { LIMITS } from './limits.js';
import { statedTitle } from './stated-title.js';

const TEXT_PART = /\.(?:xml|rels|x?html?|opf|ncx)$/i;

function tooLarge(what: string): ItemFailure {
  return new ItemFailure('too_large', `This file ${what}. Split it into smaller files.`);
}

function refuseExpansion(bytes: number): void {
  if (bytes > LIMITS.packageTextBytes)
    throw tooLarge(`unpacks to over ${inMegabytes(LIMITS.packageTextBytes)} of text`);
}

/** The ZIP container of a DOCX, PPTX, ODT or EPUB file. Parts are unpacked one at a time, and only when asked for. */
export class OfficePackage {
  private unpackedBytes = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async read<Result>(path: string, use: (file: OfficePackage) => Promise<Result>): Promise<Result> {
    const zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
    try {
      if (zip.entryCount > LIMITS.packageEntries) throw tooLarge(`has over ${LIMITS.packageEntries} parts`);
      const entries = new Map<string, Entry>();
      let textBytes = 0;
      for await (const entry of zip.eachEntry()) {
        const name = entry.fileNameRaw.toString().replaceAll('\\', '/');
        entries.set(name.normalize().toLowerCase(), entry);
        if (TEXT_PART.test(name)) textBytes += entry.uncompressedSize;
      }
      refuseExpansion(textBytes);
      return await use(new OfficePackage(zip, entries));
    } finally {
      zip.close();
    }
  }

  has(name: string): boolean {
    return this.entries.has(name.normalize().toLowerCase());
  }

  async text(name: string): Promise<string> {
    const entry = this.entries.get(name.normalize().toLowerCase());
    if (!entry) throw new Error(`its part ${name} is missing`);
    if (entry.isEncrypted())
      throw new ItemFailure('password_protected', 'This file needs a password. Save it without.');
    // yauzl stops at the stated size, so an entry cannot lie about it.
    this.unpackedBytes += entry.uncompressedSize;
    refuseExpansion(this.unpackedBytes);
    const bytes = await buffer(await this.zip.openReadStreamPromise(entry));
    return cleanText(decodeText(bytes, { declared: declaredEncoding(bytes) }));
  }

  async xml(name: string): Promise<ParentNode> {
    return parseXml(await this.text(name));
  }

  async optionalXml(name: string): Promise<ParentNode | undefined> {
    return this.has(name) ? this.xml(name) : undefined;
  }

  async title(part: string): Promise<string | undefined> {
    return statedTitle(textOf(firstNamed(await this.optionalXml(part), 'dc:title')));
  }
}

/** The name of the part that `reference`, an address found in the part `from`, leads to. */
export function resolvePart(from: string, reference: string): string {
  const path = reference.replace(/#.*/, '').replace(/(?:%[\da-f]{2})+/gi, (escaped) => {
    return Buffer.from(escaped.replaceAll('%', ''), 'hex').toString();
  });
  return posix.resolve('/', posix.dirname(from), path).slice(1);
}
