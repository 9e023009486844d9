// Asks a device for the words at addresses 0, 1, 2 and 3, with a pause between, and adds them up.
module requester (input clk, output reg valid, output reg [2:0] address, input ready, input [15:0] data,
                  output reg [15:0] total);
  reg [2:0] pause = 0;
  always @(posedge clk)
    if (valid && ready) begin
      valid <= 0;
      total <= total + data;
      address <= address + 1;
    end else if (!valid) begin
      pause <= pause + 1;
      if (address == 4) $finish;
      else if (&pause) valid <= 1;
    end
endmodule
