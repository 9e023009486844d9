// $strobe and $monitor print once a time step has settled.
module monitors;
  reg [3:0] a = 0, b = 0;
  wire [3:0] sum = a + b;
  initial begin
    a <= 1;
    $strobe("strobe %0d", a);
    $display("display %0d", a);
    #1 $monitor("%0t a=%0d", $time, a);
    #1 a = 2; a = 3;
    #1 b = 1;
    #1 $monitoroff;
    #1 a = 4;
    #1 $monitoron;
    #1 $monitor("%0t sum=%0d", $time, sum);
    #1 a = 5;
  end
endmodule
