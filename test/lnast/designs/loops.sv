// Loops that unroll, with early exits, and one index for all of them.
module dut (input clk, input [31:0] in, output [63:0] out);
  integer i, j;
  reg [7:0] first, skipped, found_at, sum, prefix, pair, shifted = 0;
  reg [8:0] carry;
  reg found;

  always @* begin : search
    first = 8'hff;
    for (i = 0; i < 8; i = i + 1)
      if (in[i] && in[i+8]) begin
        first = i;
        disable search;
      end
  end

  always @* begin
    skipped = 0;
    if (in[31])
      for (i = 0; i < 8; i = i + 1) begin : next
        if (in[i]) disable next;
        skipped = skipped + i;
      end
  end

  always @* begin
    found = 0;
    found_at = 0;
    for (i = 0; i < 8 && !found; i = i + 1) begin
      found = in[i+16];
      found_at = i;
    end
  end

  always @* begin
    carry[0] = 0;
    for (i = 0; i < 8; i = i + 1) begin
      sum[i] = in[i] ^ in[i+8] ^ carry[i];
      carry[i+1] = in[i] & in[i+8] | carry[i] & (in[i] ^ in[i+8]);
    end
  end

  always @* begin : outer
    prefix = 0;
    pair = 0;
    for (i = 0; i < 4; i = i + 1) begin : row
      for (j = 0; j < 2; j = j + 1) begin
        if (in[4*i+j+:3] == 7) disable outer;
        if (in[4*i+j+:3] == 0) disable row;
        prefix[2*i+j] = 1;
      end
      pair = pair + 1;
    end
  end

  always @(posedge clk) for (i = 0; i < 8; i = i + 1) if (in[i]) shifted[i] <= in[31-i];

  assign out = {first, skipped, found_at, sum, prefix, pair, shifted};
endmodule
