// A microcontroller: the RV32IM core, 32 KiB of RAM and its devices, on one bus.
//
//   0x8000_0000              the RAM
//   0x4000_0000 + 0x100 * n  the registers of device n, which are whole words
//   0x7fff_fff8              tohost, which the firmware writes only if something went wrong
module subsystem #(
    parameter IMAGE = ""
) (
    input  wire        clk,
    input  wire        reset,
    input  wire [31:0] straps,  // settings for the firmware to read
    input  wire        rx,
    output wire        tx,
    output wire        asleep,
    output reg         done,    // the firmware has written its result
    output reg         failed,
    output reg  [31:0] result
);
  localparam [31:0] RAM_BASE = 32'h8000_0000, TOHOST = 32'h7fff_fff8;
  localparam [2:0] SYSTEM = 3'd0, INTERRUPTS = 3'd1, TIMER = 3'd2, WATCHDOG = 3'd3;
  localparam [2:0] UART = 3'd4, DMA = 3'd5, SHA = 3'd6, CRC = 3'd7;

  // ---- The bus. The core never waits for it; the DMA engine gets the cycles that are left. ----

  wire core_read, dma_read, dma_write;
  wire [3:0] core_strobe;
  wire [31:0] core_address, core_wdata, dma_address, dma_wdata;

  wire        core_has_bus = core_read || core_strobe != 4'b0000;
  wire        read = core_has_bus ? core_read : dma_read;
  wire [ 3:0] strobe = core_has_bus ? core_strobe : {4{dma_write}};
  wire [31:0] address = core_has_bus ? core_address : dma_address;
  wire [31:0] wdata = core_has_bus ? core_wdata : dma_wdata;

  wire        in_ram = address[31];
  wire        in_devices = address[31:28] == 4'h4;
  wire [ 2:0] device = address[10:8];
  wire [ 3:0] index = address[5:2];
  wire        reads_device = read && in_devices;
  wire [ 7:0] writes = {7'b0, in_devices && strobe != 4'b0000} << device;

  // Read data comes a cycle later.
  wire [31:0] ram_rdata, interrupts_rdata, timer_rdata, uart_rdata, sha_rdata, crc_rdata;
  reg  [31:0] device_rdata;
  reg         read_ram;
  wire [31:0] rdata = read_ram ? ram_rdata : device_rdata;

  always @(posedge clk) begin
    if (read) read_ram <= in_ram;
    if (reads_device) begin
      case (device)
        SYSTEM:     device_rdata <= straps;
        INTERRUPTS: device_rdata <= interrupts_rdata;
        TIMER:      device_rdata <= timer_rdata;
        UART:       device_rdata <= uart_rdata;
        SHA:        device_rdata <= sha_rdata;
        CRC:        device_rdata <= crc_rdata;
        default:    device_rdata <= 32'd0;
      endcase
    end
  end

  // ---- The core and its RAM ----

  wire interrupt, fetch_enable;
  wire [31:0] fetch_address, fetch_data;

  core #(
      .RESET_PC  (RAM_BASE),
      .INTERRUPTS(1'b1)
  ) core (
      .clk          (clk),
      .reset        (reset),
      .interrupt    (interrupt),
      .asleep       (asleep),
      .fetch_enable (fetch_enable),
      .fetch_address(fetch_address),
      .fetch_data   (fetch_data),
      .data_read    (core_read),
      .data_strobe  (core_strobe),
      .data_address (core_address),
      .data_wdata   (core_wdata),
      .data_rdata   (rdata),
      .retire       (),
      .retire_pc    ()
  );

  ram #(
      .ADDRESS_BITS(13),
      .IMAGE       (IMAGE)
  ) ram (
      .clk      (clk),
      .a_read   (fetch_enable),
      .a_address(fetch_address[14:2]),
      .a_rdata  (fetch_data),
      .b_read   (read && in_ram),
      .b_strobe (in_ram ? strobe : 4'b0000),
      .b_address(address[14:2]),
      .b_wdata  (wdata),
      .b_rdata  (ram_rdata)
  );

  // ---- The devices ----

  wire timer_due, expired, uart_received, dma_done, sha_done;

  interrupt_controller interrupts (
      .clk      (clk),
      .reset    (reset),
      .write    (writes[INTERRUPTS]),
      .index    (index),
      .wdata    (wdata),
      .rdata    (interrupts_rdata),
      .sources  ({sha_done, dma_done, uart_received, timer_due}),
      .interrupt(interrupt)
  );

  timer timer (
      .clk  (clk),
      .reset(reset),
      .write(writes[TIMER]),
      .index(index),
      .wdata(wdata),
      .rdata(timer_rdata),
      .due  (timer_due)
  );

  watchdog watchdog (
      .clk    (clk),
      .reset  (reset),
      .write  (writes[WATCHDOG]),
      .index  (index),
      .wdata  (wdata),
      .expired(expired)
  );

  uart uart (
      .clk     (clk),
      .reset   (reset),
      .write   (writes[UART]),
      .index   (index),
      .wdata   (wdata),
      .read    (reads_device && device == UART),
      .rdata   (uart_rdata),
      .received(uart_received),
      .rx      (rx),
      .tx      (tx)
  );

  dma dma (
      .clk        (clk),
      .reset      (reset),
      .write      (writes[DMA]),
      .index      (index),
      .wdata      (wdata),
      .done       (dma_done),
      .bus_grant  (!core_has_bus),
      .bus_read   (dma_read),
      .bus_write  (dma_write),
      .bus_address(dma_address),
      .bus_wdata  (dma_wdata),
      .bus_rdata  (rdata)
  );

  sha256_engine sha (
      .clk  (clk),
      .reset(reset),
      .write(writes[SHA]),
      .index(index),
      .wdata(wdata),
      .rdata(sha_rdata),
      .done (sha_done)
  );

  crc_unit crc (
      .clk  (clk),
      .reset(reset),
      .write(writes[CRC]),
      .index(index),
      .wdata(wdata),
      .rdata(crc_rdata)
  );

  always @(posedge clk) begin
    if (reset) begin
      done   <= 1'b0;
      failed <= 1'b0;
    end else begin
      if (writes[SYSTEM]) {done, result} <= {1'b1, wdata};
      if (expired || (strobe != 4'b0000 && address == TOHOST)) failed <= 1'b1;
    end
  end
endmodule
