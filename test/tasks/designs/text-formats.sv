// Characters, strings, scopes, and printing into variables.
module leaf;
  initial begin : named
    #1 $display("%m|%20m|%-20m|");
  end
endmodule

module top;
  reg [47:0] name = "ab";
  reg [31:0] gaps = 32'h41004200;
  reg [8*12:1] line, format;
  string text = "hi";

  leaf child ();

  initial begin
    $display("[%s][%0s][%8s][%-8s][%1s]", name, name, name, name, name);
    $display("[%s][%0s][%s][%5s][%-5s]", gaps, gaps, text, text, "xy");
    $display("[%c][%3c][%-3c][%d][%h]", name, 65, 66, "xy", "xy");
    $display("[%u]", 64'h4847464544434241);
    $display(text, " tab\there \\ \"quoted\" \101");
    $swrite(line, "n=%0d", 12, "/", 4'd3);
    $display("[%s]", line);
    $swriteh(line, 12'habc);
    $display("[%0s]", line);
    $sformat(line, "%s is too long to fit", "this");
    $display("[%s]", line);
    for (int i = 0; i < 2; i++) begin
      format = i ? "<%0d>" : "<%h>";
      $sformat(line, format, 8'd200);
      $display("%0s", line);
    end
    text = $sformatf("%0d-%s", 7, text);
    $display(text);
  end
endmodule
