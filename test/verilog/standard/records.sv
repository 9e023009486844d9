// Unpacked structs that hold arrays and strings, and streams that do not divide evenly.
module records;
  typedef struct {
    bit [2:0] kind = 5;
    string name;
    byte tags[2];
  } record_t;

  record_t first, second = '{kind: 1, name: "two", tags: '{3, 4}};
  int i = 1;
  bit [5:0] source = 6'b110101, streamed, back;

  initial begin
    first.tags[i] = -2;
    first.name = {second.name, "!"};
    $display("%0d %s %0d %0d", first.kind, first.name, first.tags[i], second.tags[i]);
    streamed = {<<4{source}};
    {<<4{back}} = streamed;
    $display("%b %b", streamed, back);
    void'($urandom(7));
  end
endmodule
