export type { ComparisonReport } from './compare/index.js';
