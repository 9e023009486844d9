// Interfaces with parameters, modports and functions, alone and in arrays.
interface stream #(WIDTH = 4) (input logic clk);
  logic [WIDTH-1:0] data;
  logic valid;
  modport source(input clk, output data, valid);
  modport sink(input clk, data, valid, import is_odd);
  function automatic logic is_odd();
    return valid && data[0];
  endfunction
endinterface

module producer #(STEP = 1) (stream.source out);
  initial out.data = 0;
  assign out.valid = out.data != 0;
  always @(posedge out.clk) out.data <= out.data + STEP;
endmodule

module consumer(stream.sink in, output int odd);
  initial odd = 0;
  always @(posedge in.clk) if (in.is_odd()) odd <= odd + 1;
endmodule

module interfaces #(START = 1);
  logic clk = 0;
  int odd[2];
  stream #(8) links[2] (clk);
  for (genvar i = 0; i < 2; i++) begin : lane
    producer #(i + 1) producer (links[i]);
    consumer consumer (.in(links[i]), .odd(odd[i]));
  end

  initial begin
    #START;
    repeat (14) #1 clk = ~clk;
    $display("%0d %0d %0d %0d %0d", links[0].data, links[1].data, odd[0], odd[1], $bits(links[0].data));
  end
endmodule
