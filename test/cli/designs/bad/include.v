`include "include.v"
