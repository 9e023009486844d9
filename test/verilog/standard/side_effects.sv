// Operands that do not decide a result are not evaluated, and an index is evaluated once.
module side_effects;
  int calls, i, counts[4];
  bit yes = 1;
  let twice(x) = 2 * x;

  function bit counted();
    calls++;
    return 1;
  endfunction

  function automatic void double(ref int value);
    value *= 2;
  endfunction

  initial begin
    $display("%b%b%b", !yes && counted(), yes || counted(), yes ? 1'b0 : counted());
    $display(calls);
    $display("%b%b", yes && counted(), !yes || counted());
    $display(calls);
    counts[i++] += 5;
    counts[++i]++;
    double(counts[i]);
    $display("%0d: %0d %0d %0d", twice(i), counts[0], counts[1], counts[2]);
  end
endmodule
