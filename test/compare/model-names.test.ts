// The other tests see only the Verilator that is installed. These have the forms that versions of it differ in.

import { expect, test } from 'vitest';
import { readModelNames } from '../../src/compare/model-names.js';
import { tempFolder } from '../support/temp-folder.js';

const CALLS = `
scope.varInsert(__Vfinal,"count", &(TOP.soc__DOT__count), false);
scope.varInsert("words", &(TOP__soc__DOT__ram.words), false);`;

const TABLES = `
extern const VlVarTableEntry first[] = {
    {"count", offsetof(Vtop___024root, soc__DOT__count), {7, 0}},
};
extern const VlVarTableEntry second[] = {
    {"words", offsetof(Vtop_ram, words), {0, 15}},
};
scope->varsInsertFromTable(first, 1, &(TOP));
scope->varsInsertFromTable(second, 1, &(TOP__soc__DOT__ram));`;

test.each([
  ['5.006', CALLS, 'void Vtop___024root___eval_settle(Vtop___024root* vlSelf);', 'eval_settle'],
  [
    '5.052',
    TABLES,
    'bool Vtop___024root___eval_stl(Vtop___024root* vlSelf, CData/*0:0*/ firstIteration);',
    'eval_stl',
  ],
])(
  'exposed variables, and the way to settle, are found in a model of Verilator %s',
  (_, symbols, model, settler) => {
    const { variables, settling } = readModelNames(
      tempFolder({ 'Vtop.h': '', 'Vtop_classes.mk': '', 'Vtop.cpp': model, 'Vtop__Syms__Slow.cpp': symbols }),
    );
    expect(Object.fromEntries(variables)).toEqual({
      'soc.count': 'TOP.soc__DOT__count',
      'soc.ram.words': 'TOP__soc__DOT__ram.words',
    });
    expect(settling?.statement).toContain(settler);
  },
);
