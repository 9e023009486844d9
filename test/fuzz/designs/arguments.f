// Each kind of argument that a list may hold.
+incdir+. +define+EDITED+WIDTH=8  # to the end of the line
-F "more arguments.f" /* a comment */ -Wall
--top registers --clock=clk --cycles 1e1
-y . -D UNUSED=\"text\" -v memory.v
--x-init random --seed 3 +verbose +name=${PATH}
