// Queues, dynamic arrays and associative arrays.
module collections #(START = 1);
  typedef struct packed {
    logic [7:0] tag;
    logic [63:0] data;
  } packet_t;

  int queue[$], copy[$], found[$];
  byte bytes[];
  packet_t packets[$];
  string names[int];
  int counts[string];
  int rows[$][$];
  int key, sum;

  initial begin
    #START;
    for (int i = 0; i < 5; i++) queue.push_back(i * i - 3);
    queue.push_front(40);
    copy = queue;
    key = queue.pop_front();
    sum = queue.pop_back();
    $display("%0d %0d, %0d left, and the copy has %0d", key, sum, queue.size(), copy.size());
    queue[1] += 10;
    queue.delete(0);
    queue.sort();
    foreach (queue[i]) $display("queue[%0d] = %0d", i, queue[i]);
    found = copy.find_index with (item > 5);
    $display("%0d %0d %0d", found[0], found[2], copy.sum());
    found = copy[1:2];
    $display("%0d %0d", found.size(), found[1]);

    bytes = new[2];
    bytes[1] = -7;
    bytes = new[4] (bytes);
    $display("%0d %0d %0d", bytes.size(), bytes[1], bytes[3]);

    packets.push_back({8'd1, 64'h1234_5678_9abc_def0});
    $display("%h", packets[0].data);

    names[30] = "thirty";
    names[4] = "four";
    names[17] = "seventeen";
    names.delete(17);
    foreach (names[n]) $display("%0d is %s", n, names[n]);
    counts["pear"] = 2;
    counts["apple"] = 1;
    counts["pear"] += 5;
    foreach (counts[fruit]) $display("%s %0d", fruit, counts[fruit]);
    $display("%0d %0d", counts.exists("plum"), counts.num());

    rows.push_back(copy);
    copy.delete();
    found = rows[0];
    $display("%0d %0d", found.size(), copy.size());
  end
endmodule
