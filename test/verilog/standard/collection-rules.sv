// Collections at their edges: ends, defaults, writes inside elements, waits, and many short-lived values.
module collection_rules;
  typedef struct {
    string name;
    int marks[$];
  } pupil_t;

  parameter int TAPS[] = '{3, 1, 2};
  int queue[$], ages[string] = '{"ann": 30, default: -1};
  int fixed[3:1] = '{5, -9, 7};
  logic [7:0] words[int];
  pupil_t pupils[$];
  string kept[$];
  int at, wrong;

  initial begin
    wait (queue.size() == 2);
    $display("%0t: two in the queue", $time);
  end

  initial begin
    #1 queue = {1, 2};
    #1 queue[$+1] = 3;
    queue = {queue[1:$], 0, queue};
    queue.insert(1, 8);
    $display("%p %0d %0d", queue, queue[$], queue[100]);
    queue[at++]++;
    $display("%0d %p %p %p", at, queue.unique(), queue.min(), queue.find_last_index(x) with (x == 3));
    $display("%0d %0d %0d", 8 inside {queue}, queue == {3, 8, 3, 0, 1, 2, 3}, queue == {});
    $display("%0d %0d %p", ages["ann"], ages["bob"], ages);
    fixed.rsort();
    $display("%p %p %0d", fixed, fixed.find_index with (item < 0), TAPS.sum() with (item * item.index));

    words[5][7:4] = 4'ha;
    words[-2] = 1;
    void'(words.first(at));
    $display("%h %0d", words[5], at);
    pupils.push_back('{"ann", '{1}});
    pupils[0].marks.push_back(2);
    $display("%p", pupils);

    for (int i = 0; i < 6000; i++) begin
      kept.push_back($sformatf("text %0d", i));
      if (kept.size() > 100) wrong += kept.pop_front() != $sformatf("text %0d", i - 100);
    end
    $display("%0d wrong, %s, %0d", wrong, pupils[0].name, pupils[0].marks[1]);
  end
endmodule
