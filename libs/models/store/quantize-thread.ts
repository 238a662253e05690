import { workerData } from 'node:worker_threads';
import { quantizeWeights } from './quantize.js';

const { source, target } = workerData as { source: string; target: string };
await quantizeWeights(source, target);
