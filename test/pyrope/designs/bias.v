// Adds a constant to a stream. It has no initial values, so it works only after a reset.
module bias #(parameter BIAS = 0) (
  input aclk, input areset,
  input [9:0] s_tdata, input s_tvalid, output s_tready,
  output reg [9:0] m_tdata, output reg m_tvalid, input m_tready
);
  assign s_tready = !m_tvalid || m_tready;
  always @(posedge aclk)
    if (areset) m_tvalid <= 0;
    else if (s_tready) begin
      m_tvalid <= s_tvalid;
      m_tdata <= s_tdata + BIAS;
    end
endmodule
