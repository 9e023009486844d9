// A minimal system: the core, one RAM that holds both code and data, and a power-on reset.
//
// There are no peripherals. A program talks to the simulator through its `tohost` variable in RAM.
module soc #(
    parameter RAM_BITS = 18  // the RAM holds 2**RAM_BITS bytes
) (
    input  wire        clk,
    output wire        retire,    // an instruction completes at the next rising edge...
    output wire [31:0] retire_pc  // ...and this is its address
);
  localparam [31:0] RAM_BASE = 32'h8000_0000;

  // Reset lasts for the first four cycles.
  reg [3:0] power_on = 4'b1111;
  always @(posedge clk) power_on <= power_on >> 1;

  wire        fetch_enable;
  wire [31:0] fetch_address, fetch_data;
  wire        data_read;
  wire [ 3:0] data_strobe;
  wire [31:0] data_address, data_wdata, data_rdata;

  core #(
      .RESET_PC(RAM_BASE)
  ) core (
      .clk          (clk),
      .reset        (power_on[0]),
      .interrupt    (1'b0),
      .asleep       (),
      .fetch_enable (fetch_enable),
      .fetch_address(fetch_address),
      .fetch_data   (fetch_data),
      .data_read    (data_read),
      .data_strobe  (data_strobe),
      .data_address (data_address),
      .data_wdata   (data_wdata),
      .data_rdata   (data_rdata),
      .retire       (retire),
      .retire_pc    (retire_pc)
  );

  // A store outside the RAM is dropped. Reads ignore the upper address bits.
  wire in_ram = data_address[31:RAM_BITS] == RAM_BASE[31:RAM_BITS];

  ram #(
      .ADDRESS_BITS(RAM_BITS - 2)
  ) ram (
      .clk      (clk),
      .a_read   (fetch_enable),
      .a_address(fetch_address[RAM_BITS-1:2]),
      .a_rdata  (fetch_data),
      .b_read   (data_read),
      .b_strobe (in_ram ? data_strobe : 4'b0000),
      .b_address(data_address[RAM_BITS-1:2]),
      .b_wdata  (data_wdata),
      .b_rdata  (data_rdata)
  );
endmodule
