// An escaped name is not a path, and a declaration hides an outer one only from where it stands.
module holder;
  reg r = 0;
endmodule

module names;
  localparam width = 8;
  reg \inner.r = 1;
  holder inner ();

  function [width-1:0] copy;
    input [width-1:0] width;
    copy = width;
  endfunction

  initial $display("%b %b %b", \inner.r , inner.r, copy(21));
endmodule
