// sluice run -F testbenches/hub/hub.f +ticks=100
+incdir+../hash
rtl/hub.v
rtl/subsystem.v
rtl/interrupt_controller.v
rtl/timer.v
rtl/watchdog.v
rtl/uart.v
rtl/fifo.v
rtl/dma.v
rtl/sha256_engine.v
rtl/crc_unit.v
../hash/sha256_round.v
-F ../rv32/core.f
