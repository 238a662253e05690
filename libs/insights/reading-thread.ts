import { parentPort } from 'node:worker_threads';
import { type ItemText, readItem } from './read-item.js';

parentPort?.on('message', (text: ItemText) => parentPort?.postMessage(readItem(text)));
