// Strings that are still held outlive the many that are freed.
module top;
  string kept[4], scratch, late;

  initial begin
    late <= #1 $sformatf("late %0d", 1);
    for (int i = 0; i < 60000; i++) begin
      scratch = $sformatf("string number %0d", i);
      if (i % 15000 == 0) kept[i/15000] = scratch;
    end
    #2 $display("%s|%s|%s|%0d", kept[0], kept[3], late, kept[1] == "string number 15000");
  end
endmodule
