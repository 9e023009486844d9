// Strings as variables, parameters and arguments.
module strings #(START = 1);
  localparam string MODE = "fast";
  localparam string FILE = {MODE, ".hex"};
  string s, names[2];
  logic [31:0] packed_text;

  function automatic string quoted(string text);
    return {"'", text, "'"};
  endfunction

  if (MODE == "fast") begin : chosen
    localparam int SPEED = 2;
  end

  initial begin
    #START;
    s = FILE;
    $display("%s %0d %0d %s", quoted(s), s.len(), chosen.SPEED, s.substr(1, 3));
    s.putc(0, "l");
    $display("%s %c %b%b%b", s.toupper(), s[1], s == "last.hex", s < MODE, s != "");
    names = '{"one", $sformatf("%0d", 22)};
    $display("%s %0d", names[0], names[1].atoi() + 1);
    packed_text = "ab";
    s = string'(packed_text);
    s = {2{s}};
    case (s)
      "ab": $display("once");
      "abab": $display("twice");
      default: $display("neither");
    endcase
  end
endmodule
