{$mode iso}
program p;
type
  r = record next: ^fred; fred: integer end;
  fred = r;
begin end.

// error[use-before-declaration]: `fred` is used before its declaration
// status: 1
