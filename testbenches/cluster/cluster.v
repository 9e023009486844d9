// Many copies of the RV32IM core. Each picks its jobs at random, so no two are in step and none ever waits.
//
// After +cycles=N cycles it prints what each has done, and fails if one went wrong or did nothing.
module cluster #(
    parameter CORES = 16,
    parameter IMAGE = "testbenches/cluster/worker.hex"  // from the working folder
) (
    input wire clk
);
  reg [31:0] cycle = 32'd0, last_cycle;
  initial if (!$value$plusargs("cycles=%d", last_cycle)) last_cycle = 32'd100_000;

  reg reset = 1'b1;
  wire [31:0] jobs[0:CORES-1], digests[0:CORES-1];
  wire failed[0:CORES-1];

  genvar n;
  generate
    for (n = 0; n < CORES; n = n + 1) begin : tiles
      localparam [7:0] NUMBER = n;
      tile #(
          .IMAGE(IMAGE)
      ) tile (
          .clk   (clk),
          .reset (reset),
          .number(NUMBER),
          .jobs  (jobs[n]),
          .digest(digests[n]),
          .failed(failed[n])
      );
    end
  endgenerate

  integer i;
  always @(posedge clk) begin
    cycle <= cycle + 32'd1;
    reset <= cycle < 32'd3;
    if (cycle + 32'd1 == last_cycle) begin
      for (i = 0; i < CORES; i = i + 1) begin
        $display("core %0d: %0d jobs, digest %h", i, jobs[i], digests[i]);
        if (failed[i] || jobs[i] == 32'd0) $error("core %0d went wrong", i);
      end
      $finish;
    end
  end
endmodule
