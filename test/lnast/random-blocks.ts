// Seeded random control flow for `bench.sv`: one combinational and two clocked blocks with branches, loops,
// exits, and writes to parts of vectors and arrays. No value is ever X, and no two blocks race.

interface Scope {
  /** 8-bit variables, and the block's array of four. */
  readonly targets: readonly string[];
  readonly array: string;
  readonly sources: readonly string[];
  readonly operator: (target: string) => string;
  readonly labels: readonly string[];
  /** Loop indexes, each from 0 to 3. */
  readonly indexes: readonly string[];
}

export function randomBlocks(seed: number): string {
  let state = seed * 7919 + 1;
  let labels = 0;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 12) % limit;
  };
  const pick = <T>(items: readonly T[]) => items[below(items.length)];
  const oneOf = (...makers: (() => string)[]) => pick(makers)();

  const field = (scope: Scope, width: number) =>
    below(2) ? `in[${below(28)}+:${width}]` : `${pick(scope.sources)}[${below(9 - width)}+:${width}]`;
  const index = (scope: Scope) => pick([`${below(4)}`, field(scope, 2), ...scope.indexes, ...scope.indexes]);
  const value = (scope: Scope): string =>
    oneOf(
      () => field(scope, 4),
      () => pick(scope.sources),
      () => `${scope.array}[${index(scope)}]`,
      () => `(${pick(scope.sources)} + 8'd${below(256)})`,
      () => `(in[${below(24)}+:8] ^ ${value(scope)})`,
    );
  const condition = (scope: Scope) =>
    oneOf(
      () => field(scope, 1),
      () => `${pick(scope.sources)}[${index(scope)}]`,
      () => `${index(scope)} == ${below(4)}`,
    );

  function assignment(scope: Scope) {
    const name = pick([...scope.targets, scope.array]);
    const element = name === scope.array ? `${name}[${index(scope)}]` : name;
    const part = pick(['', '', `[${below(5)}+:${1 + below(4)}]`, `[${index(scope)}+:${1 + below(3)}]`]);
    return `${element}${part} ${scope.operator(name)} ${value(scope)};`;
  }

  function statement(scope: Scope, depth: number): string {
    if (depth === 0 || below(5) === 0) {
      return below(5) === 0 ? `if (${condition(scope)}) disable ${pick(scope.labels)};` : assignment(scope);
    }
    const inner = (within = scope) => block(within, depth - 1);
    const i = `i${depth}`;
    return oneOf(
      () => `if (${condition(scope)}) ${inner()}`,
      () => `if (${condition(scope)}) ${inner()} else if (${condition(scope)}) ${inner()} else ${inner()}`,
      () =>
        `case (${field(scope, 2)}) 0: ${inner()} 1, 2: ${inner()} ${pick(['3', 'default'])}: ${inner()} endcase`,
      () => `case (${field(scope, 3)}) 5: ${inner()} 2: ${inner()} endcase`,
      () =>
        `for (${i} = 0; ${i} < 4; ${i} = ${i} + 1) ${inner({ ...scope, indexes: [...scope.indexes, i] })}`,
    );
  }

  function block(outer: Scope, depth: number, length = 1 + below(3)) {
    const label = `b${labels++}`;
    const scope = { ...outer, labels: [...outer.labels, label] };
    return `begin : ${label}\n${Array.from({ length }, () => statement(scope, depth)).join('\n')}\nend`;
  }

  function body(targets: string[], array: string, others: string[], operator: Scope['operator']) {
    const scope = { targets, array, sources: [...targets, ...others], operator, labels: [], indexes: [] };
    // A loop that depends on data makes the block a process.
    const loop = below(4) === 0 ? 'for (i1 = 0; i1 < in[0]; i1 = i1 + 1);' : '';
    return `begin ${loop} ${block(scope, 3, 2)} end`;
  }

  return `module dut (input clk, input [31:0] in, output [63:0] out);
reg [7:0] c0, c1, r0 = 1, r1 = 2, s0 = 3, s1 = 4;
reg [7:0] split[0:3], late[0:3], prompt[0:3];
integer i1, i2, i3;
initial for (i1 = 0; i1 < 4; i1 = i1 + 1) begin late[i1] = i1; prompt[i1] = i1; end
always @* begin
c0 = in[7:0]; c1 = r0;
for (i1 = 0; i1 < 4; i1 = i1 + 1) split[i1] = i1;
${body(['c0', 'c1'], 'split', ['r1'], () => '=')}
end
always @(posedge clk) ${body(['r0', 'r1'], 'late', ['c0', 'c1'], () => '<=')}
always @(posedge clk) ${body(['s0', 's1'], 'prompt', ['c1', 'r0'], (name) => (name === 's0' ? pick(['=', '<=']) : '='))}
assign out = {c0, c1, r0, r1, s0, s1, split[in[9:8]], late[in[11:10]] ^ prompt[in[13:12]]};
endmodule
`;
}
