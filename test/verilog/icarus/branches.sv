// The kinds of case and of loop, and the ways out of them.
module branches;
  logic [3:0] v;
  logic signed [2:0] s;
  int n;
  localparam ANY = 4'b1???;

  initial begin
    for (int i = 0; i < 16; i += 3) begin
      v = i[3:0]; s = i[2:0];
      case (v) 0, 3: $write("low "); 3: $write("again "); 22, 9: $write("nine "); 4'b11x0: $write("x "); default $write("- "); endcase
      casez (v) 4'b11?1: $write("a "); ANY: $write("b "); 4'b?11?: $write("c "); default $write("- "); endcase
      casex (v) 4'bxx00: $write("aligned "); default $write("- "); endcase
      case (s) -1: $write("minus one "); 3: $write("three "); 6: $write("never "); default $write("- "); endcase
      case (1'b1) v[0]: $display("odd"); v[1]: $display("twice odd"); default $display("-"); endcase
    end
    n = 0;
    repeat (3) n++;
    repeat (s) n += 100;
    do n *= 2; while (n < 20);
    while (n % 5 != 0) n--;
    $display(n);
    begin : search
      for (n = 0; n < 10; n++) begin : step
        if (n == 2) disable step;
        if (n == 5) disable search;
        $write("%0d ", n);
      end
    end
    $display("stopped at %0d", n);
  end
endmodule
