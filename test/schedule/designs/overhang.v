// A part-select that hangs over the end of an ascending vector writes only the bits inside it.
module overhang;
  reg [0:7] a = 8'hff, b = 8'hff;
  reg narrow = 1;
  // Icarus 11 is right only with an index as wide as this one.
  wire signed [31:0] first = narrow;
  initial begin
    #1 a[first +: 8] = 0;
    b[first +: 8] <= 8'h0f;
    #1 $display("%h %h", a, b);
  end
endmodule
