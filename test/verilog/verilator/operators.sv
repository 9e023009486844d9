// The operators, casts and loop controls that SystemVerilog adds.
module operators #(START = 1);
  logic [7:0] a, b;
  logic [11:0] wide;
  int n, calls;

  function automatic bit counted(bit value);
    calls++;
    return value;
  endfunction

  initial begin
    #START;
    a = 8'hc5;
    wide = 12'h123;
    b = {<<{a}};
    $display("%h", b);
    wide = {<<4{wide}};
    $display("%h", wide);
    {>>{a, b}} = 16'h1234;
    $display("%h %h", a, b);
    $display("%b%b%b", a inside {1, [16:20]}, b inside {8'b0011_????}, a ==? 8'b1???_????);
    $display("%h %0d %h %0d", 4'(b), signed'(4'hc), 12'(a + 8'hff), int'(2.6));
    $display("%0d %b%b %0d", $countones(wide), $onehot(a), $onehot0(a & 8'h10), $clog2(b));
    for (int i = 0; i < 8; i++) begin
      case (i) inside
        [0:1]: continue;
        6: break;
        default: n += i;
      endcase
      n <<= 1;
    end
    $display("%0d", n);
    a = b++;
    $display("%h %h", a, b);
    if (a != 0 && counted(1)) $display("%0d call", calls);
  end
endmodule
