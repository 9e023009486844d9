// One core with 32 KiB of RAM and two device registers.
//
//   0x8000_0000  the RAM
//   0x4000_0000  read: the tile's number; write: the result of a job
//   0x7fff_fff8  tohost, which the program writes only if a job went wrong
//
// The number is an input and no parameter, so that all tiles are one module.
module tile #(
    parameter IMAGE = ""
) (
    input  wire        clk,
    input  wire        reset,
    input  wire [ 7:0] number,
    output reg  [31:0] jobs,    // how many are done
    output reg  [31:0] digest,  // of their results
    output reg         failed
);
  localparam [31:0] RAM_BASE = 32'h8000_0000, TILE = 32'h4000_0000, TOHOST = 32'h7fff_fff8;

  wire fetch_enable, data_read;
  wire [3:0] data_strobe;
  wire [31:0] fetch_address, fetch_data, data_address, data_wdata, ram_rdata;

  wire in_ram = data_address[31];
  reg  read_ram;
  always @(posedge clk) if (data_read) read_ram <= in_ram;

  core #(
      .RESET_PC(RAM_BASE)
  ) core (
      .clk          (clk),
      .reset        (reset),
      .interrupt    (1'b0),
      .asleep       (),
      .fetch_enable (fetch_enable),
      .fetch_address(fetch_address),
      .fetch_data   (fetch_data),
      .data_read    (data_read),
      .data_strobe  (data_strobe),
      .data_address (data_address),
      .data_wdata   (data_wdata),
      .data_rdata   (read_ram ? ram_rdata : {24'b0, number}),
      .retire       (),
      .retire_pc    ()
  );

  ram #(
      .ADDRESS_BITS(13),
      .IMAGE       (IMAGE)
  ) ram (
      .clk      (clk),
      .a_read   (fetch_enable),
      .a_address(fetch_address[14:2]),
      .a_rdata  (fetch_data),
      .b_read   (data_read),
      .b_strobe (in_ram ? data_strobe : 4'b0000),
      .b_address(data_address[14:2]),
      .b_wdata  (data_wdata),
      .b_rdata  (ram_rdata)
  );

  always @(posedge clk) begin
    if (reset) begin
      jobs   <= 32'd0;
      digest <= 32'd0;
      failed <= 1'b0;
    end else if (data_strobe != 4'b0000) begin
      if (data_address == TILE) begin
        jobs   <= jobs + 32'd1;
        digest <= {digest[30:0], digest[31]} ^ data_wdata;
      end
      if (data_address == TOHOST) failed <= 1'b1;
    end
  end
endmodule
