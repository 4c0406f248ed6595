; A program with no start-up code, so its own first instruction is at address 0.
  .global begin
begin:
  ldi r16, 1
  rcall toggle
  rjmp begin
toggle:
  out 3, r16
  ret
