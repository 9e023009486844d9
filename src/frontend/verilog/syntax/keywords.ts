// The reserved words of each version of the language.

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Each version, as `` `begin_keywords `` names it, with the words that it adds to the one before. */
const ADDED = {
  '1364-1995': `always and assign begin buf bufif0 bufif1 case casex casez cmos deassign default defparam disable
    edge else end endcase endfunction endmodule endprimitive endspecify endtable endtask event for force forever
    fork function highz0 highz1 if ifnone initial inout input integer join large macromodule medium module nand
    negedge nmos nor not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup
    rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared small specify specparam
    strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg
    vectored wait wand weak0 weak1 while wire wor xnor xor`,
  '1364-2001-noconfig': `automatic endgenerate generate genvar localparam noshowcancelled pulsestyle_ondetect
    pulsestyle_onevent showcancelled signed unsigned`,
  // The other words of configurations (cell, design, instance and so on) mean nothing outside one.
  '1364-2001': 'config endconfig',
  '1364-2005': 'uwire',
  '1800-2005': `alias always_comb always_ff always_latch assert assume before bind bins binsof bit break byte
    chandle class clocking const constraint context continue cover covergroup coverpoint cross dist do endclass
    endclocking endgroup endinterface endpackage endprogram endproperty endsequence enum expect export extends
    extern final first_match foreach forkjoin iff ignore_bins illegal_bins import inside int interface intersect
    join_any join_none local logic longint matches modport new null package packed priority program property
    protected pure rand randc randcase randsequence ref return sequence shortint shortreal solve static string
    struct super tagged this throughout timeprecision timeunit type typedef union unique var virtual void
    wait_order wildcard with within`,
  '1800-2009': `accept_on checker endchecker eventually implies let nexttime reject_on restrict s_always
    s_eventually s_nexttime s_until s_until_with strong sync_accept_on sync_reject_on unique0 until until_with
    untyped weak`,
  '1800-2012': 'implements interconnect nettype soft',
  '1800-2017': '',
  '1800-2023': '',
} as const;

export type Version = keyof typeof ADDED;

const VERSIONS = Object.keys(ADDED) as Version[];

/** Each keyword, with the rank of the first version that reserves it. */
const RANKS = new Map(VERSIONS.flatMap((version, rank) => words(ADDED[version]).map((word) => [word, rank])));

export function isVersion(text: string): text is Version {
  return Object.hasOwn(ADDED, text);
}

export function isKeyword(word: string, version: Version): boolean {
  const rank = RANKS.get(word);
  return rank !== undefined && rank <= VERSIONS.indexOf(version);
}

/** Keywords that start or belong to what Sluice does not simulate, each with the construct's name. */
export const UNSUPPORTED = new Map(
  Object.entries({
    classes: 'class endclass extends implements new this super local protected pure',
    'virtual classes and interfaces': 'virtual',
    covergroups: 'covergroup coverpoint cross bins',
    constraints: 'constraint solve dist',
    'random variables': 'rand randc',
    "'randsequence' statements": 'randsequence',
    checkers: 'checker',
    configurations: 'config',
    'soft unions': 'soft',
    'tagged unions': 'tagged',
    "patterns with 'matches'": 'matches',
    "'with' clauses outside the methods of arrays": 'with',
    "'extern' declarations": 'extern',
    "'expect' statements": 'expect',
    "'wait_order' statements": 'wait_order',
    'user-defined net types': 'nettype',
    "'interconnect' nets": 'interconnect',
  }).flatMap(([construct, keywords]) => words(keywords).map((keyword) => [keyword, construct])),
);

export const NET_TYPES: ReadonlySet<string> = new Set(
  words('wire uwire tri tri0 tri1 triand trior trireg wand wor supply0 supply1'),
);
