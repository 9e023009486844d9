// The bits of a shortreal are those of IEEE 754, also for zeros, subnormals and infinities.
module singles;
  real values[9] = '{0.0, 1.0, -2.5, 0.1, 3.4028234e38, 1.17549435e-38, 1.1e-38, -1.4e-45, 1e-50};
  bit [31:0] words[10] = '{
    'h00000000, 'h80000000, 'h3f800000, 'hc0490fdb, 'h7f7fffff,
    'h00800000, 'h007fffff, 'h80000001, 'h7f800000, 'hff800000
  };
  localparam ONE = $shortrealtobits(1.0);
  initial begin
    foreach (values[i]) $display("%h", $shortrealtobits(values[i]));
    foreach (words[i]) $display("%h %h", $realtobits($bitstoshortreal(words[i])), $shortrealtobits($bitstoshortreal(words[i])));
    $display("%h %h", ONE, $shortrealtobits(1e39));
  end
endmodule
