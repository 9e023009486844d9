// Variables that are reached through a reference, an index or a fork, and their first values.
module lifetimes;
  task automatic bump(ref int count);
    count++;
    $display("bumped to %0d", count);
  endtask

  task count_calls;
    int calls;
    bump(calls);
  endtask

  task bump_copy(int copy);
    bump(copy);
  endtask

  task automatic show_later(int value);
    repeat (2) fork #1 $display("later %0d", value); join_none
  endtask

  typedef struct {int weight = 5;} item_t;
  struct {item_t items[2];} basket;
  enum {RED, GREEN = 4, BLUE} colour = GREEN;
  int links[2] = '{0, 7};
  int steps = 2;

  initial begin
    repeat (2) count_calls;
    bump_copy(8);
    $display("%0d", ++links[links[0]]);
    $display("%0d %0d", basket.items[0].weight, basket.items[1].weight);
    $display("%0d %0d %0d", colour.next(), colour.next(steps), colour.prev(steps));
    show_later(3);
  end
endmodule
