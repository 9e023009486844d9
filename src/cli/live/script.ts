// Commands that come from a file or a pipe, in any encoding that a source file may have.

import { Transform } from 'node:stream';
import { TextDecoder } from 'node:util';
import { decodeText, utf16Of } from '../../../runtime/text-file.js';

/** Gives each line as soon as it is whole, since a program at the other end may wait for the answer. */
export function scriptDecoder(): Transform {
  let rest = Buffer.alloc(0);
  let wide: TextDecoder | undefined;
  let isFirst = true;
  const take = (bytes: Buffer, isLast: boolean): string => {
    rest = Buffer.concat([rest, bytes]);
    if (isFirst && rest.length < 2 && !isLast) return '';
    const encoding = isFirst ? utf16Of(rest) : undefined;
    if (encoding) wide = new TextDecoder(encoding);
    isFirst = false;
    const end = wide || isLast ? rest.length : Math.max(rest.lastIndexOf('\n'), rest.lastIndexOf('\r')) + 1;
    const whole = rest.subarray(0, end);
    rest = rest.subarray(end);
    return wide ? wide.decode(whole, { stream: !isLast }) : decodeText(whole);
  };
  return new Transform({
    transform: (bytes: Buffer, _, done): void => done(null, take(bytes, false)),
    flush: (done): void => done(null, take(Buffer.alloc(0), true)),
  });
}
