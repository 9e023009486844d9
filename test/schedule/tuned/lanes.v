// The forms that are recovered: compare chains, AND-OR muxes, decoded registers, bit slices and wide copies.
module lanes (input clk, input [31:0] salt, output reg [31:0] sum = 0);
  reg [31:0] noise = 1;
  wire [2:0] pick = noise[30:28], address = noise[26:24];
  always @(posedge clk) noise <= noise * 1664525 + 1013904223 + salt;

  wire [31:0] file[0:7];
  wire [31:0] sliced;
  genvar n;
  assign file[0] = 0;
  for (n = 1; n < 8; n = n + 1) begin : word
    reg [31:0] value = n;
    always @(posedge clk) if (noise[20] && address == n) value <= noise;
    assign file[n] = value;
  end
  for (n = 0; n < 32; n = n + 1) assign sliced[n] = noise[19] ? sum[n] & ~salt[n] : sum[n] ^ noise[n];

  wire [31:0] chained = pick == 1 ? sum + 1 : pick == 2 ? sum * 3 : pick == 4 || pick == 2 ? ~sum :
                        pick == 5 ? sum >> 3 : pick == 7 ? 9 : noise;
  wire [31:0] picked = {32{pick == 0}} & salt | {32{pick == 1}} & noise | {32{pick == 3}} & 32'd7 |
                       {32{pick == 4}} & sum | {32{pick == 6}} & (sum << 1);
  wire listed = pick == 0 || pick == 2 || pick == 3 || pick == 5 || pick == 6;

  reg [255:0] first = 0, second = 0, third = 0;
  always @(posedge clk) begin
    first <= {first[223:0], noise};
    second <= first ^ third;
    third <= {sum, third[255:32]};
    sum <= file[pick] + chained + picked + sliced + listed + second[255:224] + second[95:64];
  end
endmodule
