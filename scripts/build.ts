// `npm run build`.

import { inPackage } from '../src/support/package.js';
import { bundle } from './bundle.js';

await bundle(inPackage('dist'));
