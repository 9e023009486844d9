// Loads and stores of bytes, halves and words, at any alignment, on a port of aligned words.
//
// An access that straddles two words takes two cycles, and raises `busy` in the first.
module load_store_unit (
    input wire clk,
    input wire reset,

    // The instruction in the memory stage.
    input  wire        load,
    input  wire        store,
    input  wire [ 2:0] funct3,
    input  wire [31:0] address,
    input  wire [31:0] store_value,
    output wire        busy,

    // What it loaded, once it is in writeback.
    output reg [31:0] load_value,

    output wire        data_read,
    output wire [ 3:0] data_strobe,
    output wire [31:0] data_address,
    output wire [31:0] data_wdata,
    input  wire [31:0] data_rdata
);
  localparam [2:0] LB = 3'b000, LH = 3'b001, LBU = 3'b100, LHU = 3'b101;

  // The bytes that the access touches in a window of two words, and what a store puts there.
  wire [ 3:0] size_mask = funct3[1] ? 4'b1111 : funct3[0] ? 4'b0011 : 4'b0001;
  wire [ 7:0] lanes = {4'b0, size_mask} << address[1:0];
  wire [63:0] window = {32'b0, store_value} << {address[1:0], 3'b000};

  reg         second;  // this is the second cycle of an access
  always @(posedge clk) second <= !reset && busy;

  assign busy         = (load || store) && lanes[7:4] != 4'b0 && !second;
  assign data_read    = load;
  assign data_strobe  = !store ? 4'b0 : second ? lanes[7:4] : lanes[3:0];
  assign data_address = {address[31:2] + {29'b0, second}, 2'b00};
  assign data_wdata   = second ? window[63:32] : window[31:0];

  // What writeback must know to pick the value out of the words that were read.
  reg [ 2:0] loaded_funct3;
  reg [ 1:0] loaded_offset;
  reg        loaded_two;
  reg [31:0] first_word;

  always @(posedge clk) begin
    if (load) begin
      loaded_funct3 <= funct3;
      loaded_offset <= address[1:0];
      loaded_two    <= second;
      if (second) first_word <= data_rdata;
    end
  end

  wire [63:0] words = {data_rdata, loaded_two ? first_word : data_rdata};
  wire [31:0] aligned = words[8*loaded_offset+:32];

  always @* begin
    case (loaded_funct3)
      LB:      load_value = {{24{aligned[7]}}, aligned[7:0]};
      LH:      load_value = {{16{aligned[15]}}, aligned[15:0]};
      LBU:     load_value = {24'b0, aligned[7:0]};
      LHU:     load_value = {16'b0, aligned[15:0]};
      default: load_value = aligned;
    endcase
  end
endmodule
