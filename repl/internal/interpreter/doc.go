// Package interpreter holds no code: its folders are the life of a cell.
//
// Given raw Go, yaegi returns wrong numbers without an error for many ordinary forms, so it never sees
// what the user typed. Package engine takes each cell through four steps:
//
//  1. Split. Package cell cuts the text into imports, declarations and statements, and keeps their positions.
//  2. Check. Package check runs go/types against the session's names. The compiled packages are listed in
//     symbols and described by mirror, through reflection, so no toolchain is needed.
//  3. Lower. Package lower turns each function into a flat list of simple forms on compiled types only.
//     Package value stands a script's own types on those.
//  4. Run. Package machine has yaegi run the lowered code, and can trace, bound and interrupt it.
//
// Package differential tests all four against the Go compiler.
package interpreter
