// sluice run -F testbenches/hash/hash.f +cycles=1000000
+incdir+.
hash_chains.v
sha256_pipeline.v
sha256_round.v
