// A thread does not miss a net that its own write changes, and does not wake from the write itself.
module handshakes;
  reg request = 0;
  wire granted = request;
  initial begin
    #1 request = 1;
    wait (granted) $display("granted at %0d", $time);
    #1 request = 0;
    @(request) $display("changed at %0d", $time);
  end
  initial #9 request = 1;
endmodule
