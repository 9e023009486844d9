// The part of the harness that feeds fluid inputs and prints what comes out of fluid outputs, as `sluice run` does.

import type { Subject } from './harness.js';
import { bytesOf, literal } from './literals.js';

/** Gives the C++ for a plain port of the model. */
type PortOf = (name: string) => string;

/** Offers each input's next token, once reset is over. A stop comes from a register, so it is known already. */
function offers({ scenario, sim }: Subject, port: PortOf): string[] {
  return sim.fluidInputs.flatMap(({ name, width, data, valid, stop }) => {
    const tokens = (scenario.tokens?.get(name) ?? []).map((token) => bytesOf(token, width));
    if (tokens.length === 0) return [];
    const size = tokens[0].length;
    return [
      '    {',
      '      static size_t next = 0;',
      `      ${port(valid)} = cycles >= RESET_CYCLES && next < ${tokens.length};`,
      `      if (${port(valid)}) set_port(${port(data)}, &${literal(Buffer.concat(tokens))}[${size} * next], ${size});`,
      `      next += ${port(valid)} && !${port(stop)};`,
      '    }',
    ];
  });
}

/** `exchange` comes before a rising edge, and `print` after its cycle. */
export function tokenFunctions(subject: Subject, port: PortOf): string[] {
  const outputs = subject.sim.fluidOutputs;
  const typeOf = (name: string): string => `std::decay_t<decltype(${port(name).replace('top.', 'Vtop::')})>`;
  return [
    'struct Tokens {',
    ...outputs.map(({ data }, at) => `  bool valid${at}; ${typeOf(data)} data${at}{};`),
    '  void exchange(Vtop& top) {',
    ...offers(subject, port),
    ...outputs.map(
      ({ data, valid }, at) => `    if ((valid${at} = ${port(valid)})) data${at} = ${port(data)};`,
    ),
    '  }',
    '  void print() const {',
    ...outputs.map(
      ({ name }, at) => `    if (valid${at}) print_token(${literal(Buffer.from(name))}, data${at});`,
    ),
    '  }',
    '};',
  ];
}
