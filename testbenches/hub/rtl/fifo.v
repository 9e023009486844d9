// A queue of 16 bytes. A push when it is full, or a pop when it is empty, does nothing.
module fifo (
    input  wire       clk,
    input  wire       reset,
    input  wire       push,
    input  wire [7:0] wdata,
    input  wire       pop,
    output wire [7:0] rdata,
    output wire       empty
);
  reg [7:0] entries[0:15];
  reg [4:0] head, tail;  // the extra bit tells full from empty

  wire full = head == (tail ^ 5'b10000);
  assign empty = head == tail;
  assign rdata = entries[head[3:0]];

  always @(posedge clk) begin
    if (reset) begin
      head <= 5'd0;
      tail <= 5'd0;
    end else begin
      if (push && !full) begin
        entries[tail[3:0]] <= wdata;
        tail <= tail + 5'd1;
      end
      if (pop && !empty) head <= head + 5'd1;
    end
  end
endmodule
