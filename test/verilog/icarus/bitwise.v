// Static functions that fill their results bit by bit, and those that keep bits from one call to the next.
module bitwise;
  function [3:0] from_gray(input [3:0] gray);
    integer i;
    begin
      from_gray[3] = gray[3];
      for (i = 2; i >= 0; i = i - 1) from_gray[i] = from_gray[i+1] ^ gray[i];
    end
  endfunction

  function [3:0] shifted(input in);
    integer i;
    reg [3:0] kept;
    begin
      for (i = 3; i > 0; i = i - 1) kept[i] = kept[i-1];
      kept[0] = in;
      shifted = kept;
    end
  endfunction

  function [3:0] marked(input [3:0] change, input value);
    integer i;
    reg [3:0] kept;
    begin
      for (i = 0; i < 4; i = i + 1) if (change[i]) kept[i] = value;
      marked = kept;
    end
  endfunction

  function [3:0] up_to(input [2:0] count, input value);
    integer i;
    reg [3:0] kept;
    begin
      begin : fill
        for (i = 0; i < 4; i = i + 1) begin
          if (i == count) disable fill;
          kept[i] = value;
        end
      end
      up_to = kept;
    end
  endfunction

  reg [3:0] n = 0, binary, history, marks, filled;
  initial begin
    repeat (4) history = shifted(n[0]);
    marks  = marked(~n, 0);
    filled = up_to(n[2:0] + 3'd4, 0);
    for (n = 1; n < 7; n = n + 1) begin
      binary  = from_gray(n);
      history = shifted(n[1]);
      marks   = marked(n, n[0]);
      filled  = up_to(3'd6 - n[2:0], n[0]);
      $display("%b %b %b %b", binary, history, marks, filled);
    end
  end
endmodule
