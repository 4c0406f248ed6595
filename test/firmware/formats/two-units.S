; DWARF 2 that Debian's compiler does not write: 2-byte addresses, references from one unit
; into another, a global that has a symbol but no location, and a frame base in Y.
  .section .progmem.data, "a"
  .type table, @object
table: .word 5
  .size table, 2

  .data
  .type placed, @object
placed: .word 6
  .size placed, 2
  .type unplaced, @object
unplaced: .word 7
  .size unplaced, 2

  .text
  .global main
main:
  nop
  rjmp main
.Lmain_end:

  .section .debug_abbrev
  .byte 1, 0x11, 1, 0, 0                                        ; unit
  .byte 2, 0x24, 0, 3, 8, 0x0b, 0x0b, 0x3e, 0x0b, 0, 0          ; base type: name, size, encoding
  .byte 3, 0x11, 1, 0x10, 6, 0x1b, 8, 0, 0                      ; unit: line table, folder
  .byte 4, 0x34, 0, 3, 8, 0x49, 0x10, 2, 0x0a, 0, 0             ; variable: name, type, location
  .byte 5, 0x34, 0, 3, 8, 0x49, 0x10, 0, 0                      ; variable: name, type
  .byte 6, 0x2e, 1, 0x31, 0x10, 0x11, 1, 0x12, 1, 0x40, 0x0a, 0, 0 ; function: origin, low, high, frame base
  .byte 7, 0x2e, 0, 3, 8, 0, 0                                  ; function: name
  .byte 8, 0x34, 0, 3, 8, 0x49, 0x10, 0x1c, 0x0d, 0, 0          ; variable: name, type, constant
  .byte 0

.macro entry code, name
  .byte \code
  .asciz "\name"
.endm
.macro variable code, name
  entry \code, \name
  .word .Lint - .Linfo
.endm

  .section .debug_info
.Linfo:
  .long 2f - 1f
1:.word 2, 0, 0
  .byte 2, 1
.Lint:
  entry 2, int
  .byte 2, 5
.Labstract:
  entry 7, main
  .byte 0
2:.long 2f - 1f
1:.word 2, 0, 0
  .byte 2, 3, 0, 0, 0, 0
  .asciz "C:\\Work\\lcd"
  variable 4, table
  .byte 3, 3
  .word table
  variable 4, placed
  .byte 3, 3
  .word placed
  variable 5, unplaced
  variable 5, gone
  variable 8, constant
  .sleb128 -300
  .byte 6
  .word .Labstract - .Linfo, main, .Lmain_end
  .byte 1, 0x6c                                                 ; reg28
  variable 4, inFrame
  .byte 2, 0x91, 3                                              ; fbreg 3
  variable 4, computed
  .byte 5, 0x88, 0x7f, 0x33, 0x1e, 0x9f                         ; breg24 -1, lit3, mul, stack_value
  variable 4, halfLost
  .byte 5, 0x93, 1, 0x68, 0x93, 1                               ; piece 1, reg24, piece 1
  variable 4, shifted
  .byte 5, 0x88, 0, 0x31, 0x25, 0x9f                            ; breg24 0, lit1, shr, stack_value
  .byte 0, 0
2:

  .section .debug_line
  .long 3f - 1f
1:.word 2
  .long 2f - 4f
4:.byte 1, 1, -5, 14, 10, 0, 1, 1, 1, 1, 0, 0, 0, 1
  .asciz "..\\src"
  .byte 0
  .asciz "main.c"
  .byte 1, 0, 0, 0
2:.byte 0, 3, 2
  .word main
  .byte 3, 9, 1, 2, 4, 0, 1, 1                                  ; line 10, for four bytes
3:
