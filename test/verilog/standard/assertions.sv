// Concurrent assertions fail in the cycle in which their outcome is known.
module assertions;
  bit clk, reset, request, grant;
  int cycle;
  default clocking @(posedge clk); endclocking

  property follows(first, second);
    disable iff (reset) first |=> second;
  endproperty

  next: assert property (follows(request, grant)) else $display("%0d: %m", cycle);
  late: assert property (request ##1 !grant |-> ##1 grant) else $display("%0d: %m", cycle);
  past: assert property ($rose(grant) |-> $past(request)) else $display("%0d: %m", cycle);

  task tick(bit [2:0] inputs);
    {reset, request, grant} = inputs;
    cycle++;
    #1 clk = 1;
    #1 clk = 0;
  endtask

  initial begin
    tick(3'b010);
    tick(3'b001);
    tick(3'b010);
    tick(3'b000);
    tick(3'b001);
    tick(3'b010);
    tick(3'b100);
    tick(3'b000);
    assert (cycle == 8) $display("passed");
    assert (cycle == 9) else $display("failed");
  end
endmodule
