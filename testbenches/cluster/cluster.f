// sluice run -F testbenches/cluster/cluster.f -G CORES=64 +cycles=200000
cluster.v
tile.v
-F ../rv32/core.f
