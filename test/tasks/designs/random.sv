// The standard's generators give the same sequence in every simulator.
module top;
  integer seed = 42, value;

  `define DRAW(call) repeat (6) begin value = call; $write("%0d ", value); end $display("seed %0d", seed);

  initial begin
    `DRAW($random)
    `DRAW($random(seed))
    `DRAW($urandom)
    `DRAW($urandom(seed))
    `DRAW($urandom_range(100, 10))
    `DRAW($urandom_range(3))
    `DRAW($dist_uniform(seed, -10, 10))
    `DRAW($dist_uniform(seed, 5, 2147483647))
    `DRAW($dist_uniform(seed, 7, 7))
    `DRAW($dist_normal(seed, 100, 30))
    `DRAW($dist_exponential(seed, 50))
    `DRAW($dist_poisson(seed, 9))
    `DRAW($dist_chi_square(seed, 5))
    `DRAW($dist_t(seed, 2))
    `DRAW($dist_erlang(seed, 3, 40))
    repeat (10000) value = value ^ $random;
    $display(value);
  end
endmodule
