// Sizes the cluster by a macro, since Verilator 5.006 cannot take -G in its hierarchical mode.
module sized_cluster (
    input wire clk
);
  cluster #(.CORES(`CORES)) cluster (.clk(clk));
endmodule
