// A serial port of 8 data bits and one stop bit, with a FIFO each way.
//
//   0  data     writing sends a byte; reading takes one, or gives -1
//   1  divisor  a bit lasts 16 times this many cycles
module uart (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [ 3:0] index,
    input  wire [31:0] wdata,
    input  wire        read,
    output wire [31:0] rdata,
    output wire        received,  // a byte has just arrived
    input  wire        rx,
    output wire        tx
);
  localparam [3:0] DATA = 4'd0, DIVISOR = 4'd1;

  // ---- Sixteen ticks a bit ----

  reg [15:0] divisor, prescaler;
  wire tick = prescaler == 16'd1;

  always @(posedge clk) begin
    if (reset) divisor <= 16'd1;
    else if (write && index == DIVISOR) divisor <= wdata[15:0];
    prescaler <= reset || tick ? divisor : prescaler - 16'd1;
  end

  // ---- Sending ----

  reg  [9:0] tx_frame;
  reg  [7:0] tx_ticks;  // that are left of the frame
  wire [7:0] tx_byte;
  wire       tx_empty;
  wire       tx_starts = tick && tx_ticks == 8'd0 && !tx_empty;

  fifo tx_fifo (
      .clk  (clk),
      .reset(reset),
      .push (write && index == DATA),
      .wdata(wdata[7:0]),
      .pop  (tx_starts),
      .rdata(tx_byte),
      .empty(tx_empty)
  );

  always @(posedge clk) begin
    if (reset) begin
      tx_frame <= ~10'd0;
      tx_ticks <= 8'd0;
    end else if (tx_starts) begin
      tx_frame <= {1'b1, tx_byte, 1'b0};
      tx_ticks <= 8'd159;
    end else if (tick && tx_ticks != 8'd0) begin
      tx_ticks <= tx_ticks - 8'd1;
      if (tx_ticks[3:0] == 4'd0) tx_frame <= {1'b1, tx_frame[9:1]};
    end
  end

  assign tx = tx_frame[0];

  // ---- Receiving: each bit is sampled in its middle ----

  reg  [1:0] rx_sync;
  reg  [7:0] rx_shift;
  reg  [7:0] rx_ticks;  // that are left until the middle of the stop bit
  wire [7:0] rx_byte;
  wire       rx_empty;

  always @(posedge clk) begin
    rx_sync <= reset ? 2'b11 : {rx_sync[0], rx};
    if (reset) begin
      rx_ticks <= 8'd0;
    end else if (tick) begin
      if (rx_ticks != 8'd0) rx_ticks <= rx_ticks - 8'd1;
      else if (!rx_sync[1]) rx_ticks <= 8'd152;
      if (rx_ticks[3:0] == 4'd1) rx_shift <= {rx_sync[1], rx_shift[7:1]};
    end
  end

  assign received = tick && rx_ticks == 8'd1 && rx_sync[1];

  fifo rx_fifo (
      .clk  (clk),
      .reset(reset),
      .push (received),
      .wdata(rx_shift),
      .pop  (read && index == DATA),
      .rdata(rx_byte),
      .empty(rx_empty)
  );

  assign rdata = index == DIVISOR ? {16'b0, divisor} : rx_empty ? ~32'd0 : {24'b0, rx_byte};
endmodule
