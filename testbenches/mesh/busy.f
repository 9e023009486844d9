// sluice run -F testbenches/mesh/busy.f -G WIDTH=8 -G HEIGHT=8
+incdir+.
mesh.prp
-GIMAGE=\"busy.hex\"
