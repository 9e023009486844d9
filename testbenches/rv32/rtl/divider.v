// DIV, DIVU, REM and REMU by long division of the magnitudes, one quotient bit a cycle.
//
// Hold `request` until `done`. The result then stays until the cycle in which `accept` is high.
module divider (
    input  wire        clk,
    input  wire        reset,
    input  wire        request,
    input  wire        accept,
    input  wire [ 1:0] op,       // the low bits of funct3
    input  wire [31:0] a,
    input  wire [31:0] b,
    output wire        done,
    output wire [31:0] result
);
  localparam [1:0] IDLE = 2'd0, BUSY = 2'd1, DONE = 2'd2;

  wire        wants_remainder = op[1];
  wire        a_negative = !op[0] && a[31];
  wire        b_negative = !op[0] && b[31];

  reg  [ 1:0] state;
  reg  [ 4:0] step;
  reg  [31:0] divisor;
  reg  [31:0] remainder;
  reg  [31:0] quotient;  // the dividend leaves at the top as the quotient enters at the bottom
  reg         negate;

  wire [32:0] shifted = {remainder, quotient[31]};
  wire [32:0] difference = shifted - {1'b0, divisor};
  wire        fits = !difference[32];

  always @(posedge clk) begin
    case (state)
      IDLE:
      if (request) begin
        state     <= BUSY;
        step      <= 5'd0;
        divisor   <= b_negative ? -b : b;
        remainder <= 32'd0;
        quotient  <= a_negative ? -a : a;
        // Division by zero gives all ones, whatever the sign of the dividend.
        negate    <= wants_remainder ? a_negative : a_negative != b_negative && b != 32'd0;
      end
      BUSY: begin
        remainder <= fits ? difference[31:0] : shifted[31:0];
        quotient  <= {quotient[30:0], fits};
        step      <= step + 5'd1;
        if (step == 5'd31) state <= DONE;
      end
      default: if (accept) state <= IDLE;
    endcase
    if (reset) state <= IDLE;
  end

  wire [31:0] magnitude = wants_remainder ? remainder : quotient;

  assign done   = state == DONE;
  assign result = negate ? -magnitude : magnitude;
endmodule
