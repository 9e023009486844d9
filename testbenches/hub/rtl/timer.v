// A 64-bit clock that counts every cycle, and an alarm.
//
//   0, 1  the time, low word first
//   2, 3  the alarm, which is due from that time on
module timer (
    input  wire        clk,
    input  wire        reset,
    input  wire        write,
    input  wire [ 3:0] index,
    input  wire [31:0] wdata,
    output wire [31:0] rdata,
    output reg         due
);
  localparam [3:0] ALARM_LOW = 4'd2, ALARM_HIGH = 4'd3;

  reg [63:0] now, alarm;

  always @(posedge clk) begin
    if (reset) begin
      now   <= 64'd0;
      alarm <= ~64'd0;
      due   <= 1'b0;
    end else begin
      now <= now + 64'd1;
      due <= now >= alarm;
      if (write && index == ALARM_LOW) alarm[31:0] <= wdata;
      if (write && index == ALARM_HIGH) alarm[63:32] <= wdata;
    end
  end

  wire [63:0] selected = index[1] ? alarm : now;
  assign rdata = index[0] ? selected[63:32] : selected[31:0];
endmodule
