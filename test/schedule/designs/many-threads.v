// More triggers and sampled nets than fit in one section, with changes that pass from each section to the next.
module top;
  localparam LINKS = 70;
  reg [7:0] first = 0, held = 0;
  reg open = 0;
  integer wakes = 0;

  genvar i;
  generate
    for (i = 0; i < LINKS; i = i + 1) begin : link
      reg [7:0] value = 0;
      wire [7:0] in;
      if (i == 0) assign in = first;
      else assign in = link[i-1].value * 3;
      initial begin
        #1;
        forever begin
          @(in) value = in + i;
          wakes = wakes + 1;
        end
      end
    end
  endgenerate

  wire [7:0] last = link[LINKS-1].value;
  always @* if (open) held = last;

  initial begin
    #2 first = 1;
    #1 $display("%0d %0d %0d", last, held, wakes);
    open = 1;
    #1 first = 200;
    #1 $display("%0d %0d %0d", last, held, wakes);
    open = 0;
    #1 first <= 7;
    #1 $display("%0d %0d %0d", last, held, wakes);
  end
endmodule
