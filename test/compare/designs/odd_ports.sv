// Ports that are wide or have names that C++ cannot, a parameter, a macro, a plusarg and every kind of report.
module odd_ports #(
    parameter int LAST = 1
) (
    input logic clk,
    input logic rst_n,
    input logic [99:0] \a+b ,
    output logic [99:0] wide__sum,
    output logic [39:0] template
);
  int seed;
  initial if (!$value$plusargs("seed=%d", seed)) seed = 0;

  always_ff @(posedge clk) begin
    wide__sum <= rst_n ? wide__sum * `FACTOR + \a+b : 100'(seed);
    template  <= template + 1;
    $display("%m at %0t: %h", $time, wide__sum);
    if (template == 2) $warning("this goes on");
    assert (template != 3) else $error("this too");
    if (template == 40'(LAST)) $fatal(1, "this does not");
  end
endmodule
