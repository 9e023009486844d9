// A system that mostly waits: four microcontroller subsystems, whose serial lines form a ring.
//
// At 50 MHz, each wakes about once a millisecond, does a little work and goes back to sleep. As on an FPGA, there is
// one clock and nothing gates it. The run ends when each has had +ticks=N timer interrupts.
module hub #(
    parameter IMAGE = "testbenches/hub/firmware.hex"  // from the working folder
) (
    input wire clk
);
  localparam COUNT = 4;

  reg [15:0] ticks;
  initial if (!$value$plusargs("ticks=%d", ticks)) ticks = 16'd10;

  reg [3:0] power_on = 4'b1111;
  always @(posedge clk) power_on <= power_on >> 1;

  wire [COUNT-1:0] serial, asleep, done, failed;
  wire [31:0] results[0:COUNT-1];

  genvar n;
  generate
    for (n = 0; n < COUNT; n = n + 1) begin : ring
      localparam [15:0] NUMBER = n;
      subsystem #(
          .IMAGE(IMAGE)
      ) subsystem (
          .clk   (clk),
          .reset (power_on[0]),
          .straps({ticks, NUMBER}),
          .rx    (serial[(n+COUNT-1)%COUNT]),
          .tx    (serial[n]),
          .asleep(asleep[n]),
          .done  (done[n]),
          .failed(failed[n]),
          .result(results[n])
      );
    end
  endgenerate

  // ---- The report ----

  reg [63:0] cycles = 64'd0, waking_cycles = 64'd0;
  integer i;

  always @(posedge clk) begin
    cycles <= cycles + 64'd1;
    if (!(&asleep)) waking_cycles <= waking_cycles + 64'd1;
    if (!power_on[0] && |failed) $fatal(1, "subsystems %b failed", failed);
    if (!power_on[0] && &done) begin
      for (i = 0; i < COUNT; i = i + 1) $display("subsystem %0d: %h", i, results[i]);
      $display("some core was awake in %0d of %0d cycles", waking_cycles, cycles);
      $finish;
    end
  end
endmodule
