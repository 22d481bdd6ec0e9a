// Package linesystem lights what the ledger holds. It only reads the ledger, and the
// allocator never waits for it.
//
// A round reads the line system, then the ledger, and compares the two in a pure
// function. A crew then closes the difference in the background, under three rules:
//
//  1. Nothing is created whose frequencies overlap, on a fiber or port, something that
//     the line system has or may be about to have.
//  2. Only a service with our own tag is deleted, and only if a ledger that was read
//     from the API server just before does not have it.
//  3. A service is known by what it is for, so nothing needs to be recorded about it.
//     All that is remembered between rounds can be lost.
package linesystem
