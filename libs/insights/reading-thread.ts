import { parentPort, workerData } from 'node:worker_threads';
import { type ItemText, readItem } from './read-item.js';

parentPort?.postMessage(readItem(workerData as ItemText));
