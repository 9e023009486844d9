// The head of a combinational block.
//
// In its SystemVerilog modes Icarus does not run an `always @*` for the first values of variables, which leaves X
// in the block's results. `always_comb` would shut out Verilog-2005. So under Icarus each block also reads a
// variable that changes at time 0.

export const STARTED = 'sluice_started';
export const ALWAYS_COMB = '`ALWAYS_COMB';

/** For the top of a file. */
export const DEFINE_ALWAYS_COMB = [
  '`ifdef __ICARUS__',
  `\`define ALWAYS_COMB always @* if (${STARTED}) // runs once at time 0`,
  '`else',
  '`define ALWAYS_COMB always @*',
  '`endif',
];

/** For each module that uses the macro. */
export const DECLARE_STARTED = ['`ifdef __ICARUS__', `reg ${STARTED};`, `initial ${STARTED} = 1;`, '`endif'];
